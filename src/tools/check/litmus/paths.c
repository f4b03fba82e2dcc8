#include "check/litmus/paths.h"

#include "check/litmus/decoder.h"
#include "support/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_VALUES = 64,
    MOST_PATHS = 20000
};

/* What a location can hold. The first `known` are on offer in this round. */
typedef struct {
    uint64_t values[MOST_VALUES];
    int count, known;
    uint8_t size;
} domain_t;

typedef struct {
    uint64_t value;
    uint64_t on, picked; /* Nodes, as in node_t. */
} datum_t;

typedef struct {
    const litmus_t *test;
    uint64_t loop_bound;
    int thread;
    domain_t *domains;
    const char *limit;
    /* A path is a list of choices, counted through like the digits of a number. */
    struct {
        int taken, count;
    } choices[2 * PATH_NODES + 1];
    int choice_count, chosen;
    /* The state of the path. */
    path_t path;
    node_t nodes[PATH_NODES];
    uint64_t values[PATH_NODES];
    datum_t registers[LITMUS_REGISTERS], control;
    int32_t reservation;
} runner_t;

static uint64_t truncated(uint64_t value, unsigned size)
{
    return size >= sizeof value ? value : value & ((UINT64_C(1) << 8 * size) - 1);
}

static uint64_t sign_extended(uint64_t value, unsigned size)
{
    uint64_t sign = UINT64_C(1) << (8 * size - 1);
    return (truncated(value, size) ^ sign) - sign;
}

static uint64_t compute(alu_t alu, uint64_t a, uint64_t b, unsigned size)
{
    int64_t left = (int64_t)sign_extended(a, size), right = (int64_t)sign_extended(b, size);
    const uint64_t results[] = {
        [ALU_SECOND] = b,
        [ALU_ADD] = a + b,
        [ALU_SUBTRACT] = a - b,
        [ALU_MULTIPLY] = a * b,
        [ALU_DIVIDE] = right == 0 || right == -1 ? a * (uint64_t)right : (uint64_t)(left / right),
        [ALU_AND] = a & b,
        [ALU_AND_NOT] = a & ~b,
        [ALU_OR] = a | b,
        [ALU_XOR] = a ^ b,
        [ALU_SHIFT_LEFT] = a << b % 64,
        [ALU_SHIFT_RIGHT] = a >> b % 64,
        [ALU_SIGNED] = (uint64_t)left,
        [ALU_MIN] = left < right ? a : b,
        [ALU_MAX] = left < right ? b : a,
        [ALU_MIN_UNSIGNED] = a < b ? a : b,
        [ALU_MAX_UNSIGNED] = a < b ? b : a,
        [ALU_EQUAL] = a == b,
        [ALU_UNEQUAL] = a != b,
        [ALU_LESS] = left<right, [ALU_NOT_LESS] = left >= right, [ALU_GREATER] = left> right,
        [ALU_NOT_GREATER] = left <= right,
        [ALU_BELOW] = a<b, [ALU_NOT_BELOW] = a >= b, [ALU_ABOVE] = a> b,
        [ALU_NOT_ABOVE] = a <= b,
    };
    return results[alu];
}

static datum_t get(const runner_t *runner, operand_t operand)
{
    datum_t datum = operand.reg == CONSTANT ? (datum_t){.value = operand.value}
                                            : runner->registers[operand.reg];
    datum.value = truncated(datum.value, operand.size);
    return datum;
}

static void set(runner_t *runner, operand_t to, datum_t datum, unsigned signed_size)
{
    datum.value = signed_size != 0 ? sign_extended(datum.value, signed_size)
                                   : truncated(datum.value, to.size);
    if (to.reg != ZERO && to.reg != CONSTANT)
        runner->registers[to.reg] = datum;
}

static int choose(runner_t *runner, int count)
{
    if (runner->chosen == (int)CLI_COUNT(runner->choices)) {
        runner->path.fault = "a thread may try at most 64 conditional stores";
        return 0;
    }
    if (runner->chosen == runner->choice_count)
        runner->choices[runner->choice_count++].taken = 0;
    runner->choices[runner->chosen].count = count;
    return runner->choices[runner->chosen++].taken;
}

static void add_value(runner_t *runner, domain_t *domain, uint64_t value)
{
    for (int i = 0; i < domain->count; i++)
        if (domain->values[i] == value)
            return;
    if (domain->count == MOST_VALUES)
        runner->limit = "a location may take at most 64 values";
    else
        domain->values[domain->count++] = value;
}

/* Returns the node's bit. */
static uint64_t add_node(runner_t *runner, uint32_t is, int location, datum_t address, datum_t data)
{
    int32_t index = runner->path.count++;
    runner->values[index] = data.value;
    runner->nodes[index] = (node_t){is,
                                    runner->thread,
                                    location,
                                    NO_NODE,
                                    0,
                                    NO_NODE,
                                    {address.on, data.on, runner->control.on},
                                    {address.picked, data.picked, runner->control.picked}};
    if (is & IS_WRITE)
        add_value(runner, &runner->domains[location], data.value);
    return UINT64_C(1) << index;
}

static datum_t load(runner_t *runner, const op_t *op, int location, datum_t address)
{
    const domain_t *domain = &runner->domains[location];
    datum_t datum = {.value = domain->values[choose(runner, domain->known)]};
    datum.on = datum.picked = add_node(runner, IS_READ | op->read, location, address, datum);
    datum.value = truncated(datum.value, op->size);
    return datum;
}

static uint64_t store(runner_t *runner, const op_t *op, int location, datum_t address, datum_t data,
                      int32_t pair)
{
    data.value = truncated(data.value, op->size);
    uint64_t bit = add_node(runner, IS_WRITE | op->write, location, address, data);
    runner->nodes[runner->path.count - 1].pair = pair;
    return bit;
}

static void store_conditionally(runner_t *runner, const op_t *op, int location, datum_t address)
{
    int32_t pair = runner->reservation;
    datum_t status = {.value = pair == NO_NODE || runner->nodes[pair].location != location ||
                               choose(runner, 2) != 0};
    if (status.value == 0) {
        const uint64_t sources[] = {[STATUS_FOLLOWS_LOAD] = UINT64_C(1) << pair,
                                    [STATUS_FOLLOWS_STORE] = store(runner, op, location, address,
                                                                   get(runner, op->b), pair)};
        status.on = status.picked = sources[runner->test->architecture->status];
    }
    runner->reservation = NO_NODE;
    set(runner, op->to, status, 0);
}

static void update(runner_t *runner, const op_t *op, int location, datum_t address)
{
    datum_t old = load(runner, op, location, address), data = get(runner, op->b);
    if (op->kind == OP_UPDATE)
        data.value = compute(op->alu, old.value, truncated(data.value, op->size), op->size);
    else if (op->kind == OP_CAS)
        data.picked |= get(runner, op->c).picked;
    if (op->kind == OP_UPDATE ||
        (op->kind == OP_CAS && old.value == truncated(get(runner, op->c).value, op->size)))
        store(runner, op, location, address, data, runner->path.count - 1);
    if (op->read & EXCLUSIVE)
        runner->reservation = runner->path.count - 1;
    set(runner, op->to, old, op->extends_sign ? op->size : 0);
}

/* Words and double words may share a location, as in herd, while its values fit both. */
static bool has_one_size(domain_t *domain, uint8_t size)
{
    bool fits = size >= 4 && domain->size >= 4;
    for (int i = 0; i < domain->count; i++)
        fits &= domain->values[i] <= INT32_MAX;
    if (domain->size == 0)
        domain->size = size;
    return fits || domain->size == size;
}

static void access_memory(runner_t *runner, const op_t *op)
{
    datum_t address = get(runner, op->a);
    int location = litmus_location_at(runner->test, address.value);
    if (location < 0)
        runner->path.fault = "this access is not to the address of a location";
    else if (!has_one_size(&runner->domains[location], op->size))
        runner->path.fault = "accesses of different sizes to one location are not supported";
    else if (op->kind == OP_STORE)
        store(runner, op, location, address, get(runner, op->b), NO_NODE);
    else if (op->kind == OP_STORE_CONDITIONAL)
        store_conditionally(runner, op, location, address);
    else
        update(runner, op, location, address);
}

/* Returns whether it is a branch that is taken. */
static bool perform(runner_t *runner, const op_t *op)
{
    datum_t a = get(runner, op->a), b = get(runner, op->b), c = get(runner, op->c);
    if (op->kind == OP_COMPUTE) {
        datum_t result = {compute(op->alu, a.value, b.value, op->a.size), a.on | b.on,
                          a.picked | b.picked};
        set(runner, op->to, result, op->extends_sign ? op->to.size : 0);
    } else if (op->kind == OP_SELECT) {
        datum_t result = c.value != 0 ? a : b;
        result.picked |= c.picked;
        set(runner, op->to, result, 0);
    } else if (op->kind == OP_BRANCH) {
        runner->control.on |= a.on;
        runner->control.picked |= a.picked;
    } else if (runner->path.count + 2 > PATH_NODES) {
        runner->path.fault = "a thread may make at most 63 accesses and fences";
    } else if (op->kind == OP_FENCE) {
        add_node(runner, op->read, -1, (datum_t){0}, (datum_t){0});
    } else {
        access_memory(runner, op);
    }
    return op->kind == OP_BRANCH && a.value != 0;
}

static void run(runner_t *runner)
{
    const code_t *code = &runner->test->threads[runner->thread];
    uint8_t loops[LITMUS_OPERATIONS] = {0};
    path_t *path = &runner->path;
    *path = (path_t){0};
    runner->chosen = 0;
    runner->control = (datum_t){0};
    runner->reservation = NO_NODE;
    for (int r = 0; r < LITMUS_REGISTERS; r++)
        runner->registers[r] = (datum_t){.value = code->registers[r]};
    for (int32_t at = 0; at < code->count && !path->fault && !path->is_cut;) {
        const op_t *op = &code->ops[at];
        path->is_cut = op->kind == OP_LOAD && loops[at]++ == runner->loop_bound;
        if (path->is_cut)
            break;
        bool jumps = perform(runner, op);
        path->line = op->line;
        path->is_cut = jumps && op->target <= at && loops[at]++ == PATH_LOOPS;
        at = jumps ? op->target : at + 1;
    }
    for (int r = 0; r < LITMUS_REGISTERS; r++)
        path->registers[r] = runner->registers[r].value;
}

static void find_all(runner_t *runner, paths_t *paths)
{
    runner->choice_count = 0;
    do {
        run(runner);
        path_t path = runner->path;
        size_t count = (size_t)path.count;
        path.nodes =
            memcpy(cli_alloc(count + 1, sizeof(node_t)), runner->nodes, count * sizeof(node_t));
        path.values = memcpy(cli_alloc(count + 1, sizeof(uint64_t)), runner->values,
                             count * sizeof(uint64_t));
        ARRAY_RESERVE(paths->items, paths->capacity, paths->count + 1);
        paths->items[paths->count++] = path;
        if (paths->count > MOST_PATHS)
            runner->limit = "a thread may run in at most 20,000 ways";
        runner->choice_count = runner->chosen;
        while (runner->choice_count > 0 && ++runner->choices[runner->choice_count - 1].taken >=
                                               runner->choices[runner->choice_count - 1].count)
            runner->choice_count--;
    } while (runner->choice_count > 0 && !runner->limit);
}

static int most_writes(const paths_t *paths)
{
    int most = 0;
    for (const path_t *path = paths->items; path < paths->items + paths->count; path++) {
        int writes = 0;
        for (int32_t i = 0; i < path->count; i++)
            writes += (path->nodes[i].is & IS_WRITE) != 0;
        most = writes > most ? writes : most;
    }
    return most;
}

/* Each round lets values pass through one more store, and no execution has a longer chain than it
 * has stores. */
const char *paths_find(const litmus_t *test, uint64_t loop_bound, paths_t *paths)
{
    domain_t *domains = cli_alloc(LITMUS_LOCATIONS, sizeof *domains);
    runner_t runner = {.test = test, .loop_bound = loop_bound, .domains = domains};
    for (int l = 0; l < test->location_count; l++)
        domains[l] = (domain_t){{test->initial[l]}, 1, 1, 0};
    for (int round = 0, writes = 0, grew = 1; round <= writes && grew && !runner.limit; round++) {
        writes = grew = 0;
        for (runner.thread = 0; runner.thread < test->thread_count; runner.thread++) {
            paths_free(&paths[runner.thread]);
            find_all(&runner, &paths[runner.thread]);
            writes += most_writes(&paths[runner.thread]);
        }
        for (int l = 0; l < test->location_count; l++) {
            grew |= domains[l].known != domains[l].count;
            domains[l].known = domains[l].count;
        }
    }
    free(domains);
    return runner.limit;
}

void paths_free(paths_t *paths)
{
    for (int32_t i = 0; i < paths->count; i++) {
        free(paths->items[i].nodes);
        free(paths->items[i].values);
    }
    free(paths->items);
    *paths = (paths_t){0};
}

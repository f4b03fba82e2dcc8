/*
 * A mutant. Link it with a client, and compile with -D pls_impl_model_heavy_fence=no_heavy_fence.
 * The shipped mutex then stores "free" and loads its alert with nothing to keep the two in order.
 */
void no_heavy_fence(void);

void no_heavy_fence(void)
{
}

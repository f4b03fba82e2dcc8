#include "common/pages.h"

#include "common/threads.h"

#ifdef _WIN32
#include <windows.h>

void *map_pages(size_t bytes)
{
    void *pages = VirtualAlloc(NULL, bytes, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE);
    if (pages == NULL)
        give_up("cannot map pages");
    return pages;
}

void make_pages_read_only(void *pages, size_t bytes)
{
    DWORD before;
    if (!VirtualProtect(pages, bytes, PAGE_READONLY, &before))
        give_up("cannot protect pages");
}

void unmap_pages(void *pages, size_t bytes)
{
    (void)bytes;
    if (!VirtualFree(pages, 0, MEM_RELEASE))
        give_up("cannot unmap pages");
}

#else
#include <sys/mman.h>

void *map_pages(size_t bytes)
{
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        give_up("cannot map pages");
    return pages;
}

void make_pages_read_only(void *pages, size_t bytes)
{
    if (mprotect(pages, bytes, PROT_READ) != 0)
        give_up("cannot protect pages");
}

void unmap_pages(void *pages, size_t bytes)
{
    if (munmap(pages, bytes) != 0)
        give_up("cannot unmap pages");
}
#endif

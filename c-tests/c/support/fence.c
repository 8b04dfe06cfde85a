#include "fence.h"

#include "pages.h"

fenced map_fenced(size_t bytes) {
    size_t page = page_size(), inside = (bytes + page - 1) / page * page;
    char *block = reserve_pages(inside + 2 * page);
    if (!block) return (fenced){NULL, NULL};
    make_writable(block + page, inside);
    return (fenced){(limb *)(block + page), (limb *)(block + page + inside)};
}

void unmap_fenced(fenced f) {
    size_t page = page_size();
    free_pages((char *)f.start - page, (f.end - f.start) * sizeof(limb) + 2 * page);
}

fenced read_only_operand(size_t n, kind k) {
    fenced f = map_fenced(n * sizeof(limb));
    CHECK(f.start != NULL);
    fill(f.start, f.end - f.start, k);
    make_read_only(f.start, (f.end - f.start) * sizeof(limb));
    return f;
}

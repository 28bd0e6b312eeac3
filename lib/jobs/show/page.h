/* Lays out one identifiable, as a tree or as flat lines. */
#ifndef JOBS_SHOW_PAGE_H
#define JOBS_SHOW_PAGE_H

#include "base/buffer.h"
#include "doc/glossary.h"
#include "jobs/show/overview.h"
#include "jobs/show/show.h"

struct page {
    const struct show_options *options;
    FILE *out;
    struct glossary glossary;
    struct overview overview; /* for a tree */
    struct buffer path;       /* of the node at hand */
    size_t name_start;        /* where the part of the path begins that a tree shows */
    unsigned depth;
    struct buffer value; /* of the line at hand */
    struct buffer line;
    bool has_lines;
};

/* Takes an identifiable, or the root of another document. */
void page_add_item(struct page *page, const struct node *item);
void page_add_part(struct page *page, const char *name, uint64_t size, uint32_t checksum, bool is_first);
void page_free(struct page *page);

#endif

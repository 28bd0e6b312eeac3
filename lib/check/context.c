#include "check/context.h"

#include "doc/bind.h"
#include "doc/path.h"

#include <stdio.h>

void report(struct checker *checker, enum rule rule, const struct node *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(checker->findings, rule, checker->versions, node->position, node, format, arguments);
    va_end(arguments);
}

void report_under(struct checker *checker, enum rule rule, version_set versions, const struct node *node,
                  const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(checker->findings, rule, checker->versions & versions, node->position, node, format,
                       arguments);
    va_end(arguments);
}

void report_key(struct checker *checker, enum rule rule, version_set versions, const struct node *member,
                const char *format, ...)
{
    const struct position key = {member->position.line, member->position.column - member->name_width};
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(checker->findings, rule, checker->versions & versions, key, member, format, arguments);
    va_end(arguments);
}

struct quoted quoted(const struct node *scalar)
{
    return scalar && scalar->kind > NODE_ARRAY ? quote_bytes(scalar->text, scalar->length) : quote("");
}

const char *class_told(const struct node *object)
{
    return node_class_is_sure(object) ? class_name((enum model_class)object->class) : "object";
}

struct quoted where(const struct node *node)
{
    struct buffer path = {0};
    struct quoted text;

    path_add_fields(&path, node);
    if (!path.length)
        buffer_printf(&path, "the %s", node->class != CLASS_NONE ? class_told(node) : "root");
    snprintf(text.text, sizeof text.text, "%s", path.data);
    buffer_free(&path);
    return text;
}

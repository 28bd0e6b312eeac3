/* Any JSON as a plain tree. */
#include "../helpers/expect.h"

#include "doc/json/plain.h"
#include "doc/path.h"

static bool tell(void *context, const struct node *value, struct error *error)
{
    (void)error;
    for (const struct node *node = value; node; node = node_following(node, value)) {
        if (node->kind > NODE_ARRAY) {
            path_add_pointer(context, node);
            buffer_printf(context, "=%s@%u:%u ", node->text, (unsigned)node->position.line,
                          (unsigned)node->position.column);
        }
    }
    buffer_add_char(context, ';');
    return true;
}

static void reads_as(const char *json, const char *ending)
{
    struct input *input = input_from_memory("f", json, strlen(json));
    struct buffer told = {0};
    struct error error;

    if (!read_json_values(input, tell, &told, &error))
        buffer_add_text(&told, error.message);

    EXPECT_TEXT(buffer_text(&told) + (told.length > 1000 ? told.length - strlen(ending) : 0), ending);

    input_close(input);
    buffer_free(&told);
}

int main(void)
{
    struct buffer wide = {0};

    reads_as("{\"a\":1.50}\r\n[1e999,null] \"x\" -0",
             "/a=1.50@1:6 ;/0=1e999@2:2 /1=null@2:8 ;=x@2:14 ;=-0@2:18 ;");
    reads_as("{\"frame\":\n{\"a\":1},\"submodels\":[2]}", "/frame/a=1@2:6 /submodels/0=2@2:22 ;");
    reads_as("{}\n{\"a\":1,}\n{}", ";f:2:7: JSON allows no comma before \"}\"; remove it");
    reads_as("[{\"id\":1, \"id\": 2}]", "f:1:11: the key \"id\" appears twice; remove one");
    reads_as("[\"a\\u0000\"]", "f:1:2: a string holds the character U+0000");
    reads_as(" \n", "f:1:1: the file is empty");
    for (int i = 0; i < 5000; i++)
        buffer_printf(&wide, "%c\"k%d\":\n0", i ? ',' : '{', i);
    buffer_add_char(&wide, '}');
    reads_as(wide.data, "/k4999=0@5001:1 ;");
    buffer_free(&wide);
    return expect_summary();
}

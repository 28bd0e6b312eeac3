#include "jobs/fill/product.h"

#include "base/escape.h"
#include "doc/edit.h"
#include "flow/bundle/attachments.h"
#include "flow/common_parts.h"

#include <libgen.h>
#include <sys/stat.h>

#define MODEL_NAME "/aasx/data.xml"

struct packing {
    const struct factory *factory;
    struct composition *composition;
    struct attachments attachments;
    const struct stock *stock; /* at hand */
    bool is_whole;
};

static const char *folder_of(struct arena *arena, const char *path)
{
    struct stat status;

    return !text_starts_with(path, "/dev/") && stat(path, &status) == 0 && S_ISREG(status.st_mode)
               ? dirname(arena_keep(arena, path))
               : ".";
}

static bool choose_kind(struct factory *factory, const char *output, struct error *error)
{
    static const char *const endings[] = {
        [PRODUCT_JSON] = ".json", [PRODUCT_XML] = ".xml", [PRODUCT_PACKAGE] = ".aasx"};

    for (enum product_kind kind = PRODUCT_JSON; output && kind <= PRODUCT_PACKAGE; kind++)
        if (text_equals_ignoring_case(strrchr(output, '.'), endings[kind]))
            factory->kind = kind;
    return !output || factory->kind ||
           error_set(error, STATUS_UNUSABLE,
                     "-o must end in .aasx, .json or .xml, as in 'out/{SerialNumber}.aasx'");
}

bool factory_open(struct factory *factory, struct plan *plan, const char *table, struct error *error)
{
    const struct fill_options *options = plan->options;
    struct attachments trial = {0};

    *factory =
        (struct factory){.of_table.folder = options->files ? options->files : folder_of(&plan->arena, table)};
    if (!choose_kind(factory, options->output, error) || !zip_entry_time(&factory->time, error) ||
        !donor_open(&factory->donor, options->files, options->limits, error))
        return false;
    factory->of_table.aasx = factory->donor.source.aasx;
    factory->of_like = factory->of_table;
    if (plan->like.source.aasx || (options->like && !options->files))
        factory->of_like = (struct stock){folder_of(&plan->arena, options->like), plan->like.source.aasx};

    const bool is_usable =
        factory->of_table.aasx || attachments_use_folder(&trial, factory->of_table.folder, error);

    attachments_free(&trial);
    return is_usable;
}

void factory_close(struct factory *factory)
{
    donor_close(&factory->donor);
}

static struct package_writer *package_of(struct packing *packing)
{
    struct attachments *attachments = &packing->attachments;

    if (!attachments->writer) {
        attachments->writer = package_writer_new();
        claim_portable_name(package_writer_names(attachments->writer), AASX_ORIGIN_NAME);
        claim_portable_name(package_writer_names(attachments->writer), MODEL_NAME);
    }
    return attachments->writer;
}

static bool use_stock(struct packing *packing, const struct stock *stock, struct error *error)
{
    if (packing->stock == stock)
        return true;
    package_of(packing);
    packing->stock = stock;
    if (!stock->aasx)
        return attachments_use_folder(&packing->attachments, stock->folder, error);
    attachments_use_package(&packing->attachments, stock->aasx, NULL);
    return true;
}

static bool take_file(struct packing *packing, struct node *path, const struct stock *stock,
                      struct error *error)
{
    const bool packs = packing->factory->kind == PRODUCT_PACKAGE;

    if (!use_stock(packing, stock, error))
        return false;

    const struct attachment *attachment = attachments_take(&packing->attachments, path->text,
                                                           node_field_text(path->parent, FIELD_CONTENT_TYPE));

    if (attachment->state == ATTACHMENT_OUTSIDE)
        return error_set(error, STATUS_INVALID,
                         "%s leads out of the folder of attachments, %s; copy the file there",
                         quote(path->text).text, quote(stock->folder).text);
    if (!packs || attachment->state == ATTACHMENT_ELSEWHERE)
        return true;
    if (attachment->state != ATTACHMENT_STORED)
        return error_set(error, STATUS_INVALID,
                         "%s is not a file in %s; put it there, or name its folder with --files",
                         quote(path->text).text, stock->aasx ? "the package" : quote(stock->folder).text);
    edit_set_text(path, arena_keep(packing->composition->arena, attachment->value));
    return true;
}

static void attach(struct packing *packing, struct node *path, const struct slot *slot)
{
    const struct factory *factory = packing->factory;
    const bool is_inherited =
        !slot || text_equals(node_text(path), node_field_text(slot->original, FIELD_VALUE));
    struct error error;

    if (!node_text(path) ||
        take_file(packing, path, is_inherited ? &factory->of_like : &factory->of_table, &error))
        return;
    composition_complain(packing->composition, slot, error.message)->is_general |= is_inherited;
    packing->is_whole = false;
    if (slot)
        packing->composition->fillings[slot->number].is_faulty = true;
}

static void attach_all(struct packing *packing)
{
    struct composition *composition = packing->composition;
    const struct plan *plan = composition->plan;
    struct node *asset = edit_field(composition->shell, FIELD_ASSET_INFORMATION);

    attach(packing, edit_field(edit_field(asset, FIELD_DEFAULT_THUMBNAIL), FIELD_PATH), NULL);
    for (size_t i = 0; i < plan->slot_count; i++)
        if (node_is_a(composition->fillings[i].node, CLASS_FILE))
            attach(packing, edit_field(composition->fillings[i].node, FIELD_VALUE), plan->slots[i]);
}

static void packing_free(struct packing *packing)
{
    attachments_free(&packing->attachments);
    package_writer_free(packing->attachments.writer);
}

void product_rehearse(const struct factory *factory, struct composition *composition, const char *path)
{
    struct packing packing = {factory, composition, .is_whole = true};
    struct error error;

    attach_all(&packing);
    if (factory->kind == PRODUCT_PACKAGE && packing.attachments.writer &&
        !package_writer_is_pressable(packing.attachments.writer, path, &error))
        composition_complain(composition, NULL, error.message);
    packing_free(&packing);
}

static struct writer *write_model(const struct factory *factory, const struct composition *composition,
                                  struct error *error)
{
    const struct plan *plan = composition->plan;
    const struct write_options options = {.format = factory->kind >= PRODUCT_XML ? FORMAT_XML : FORMAT_JSON,
                                          .indent = factory->kind == PRODUCT_LINE ? 0 : 2};
    struct writer *writer = writer_new(V3_X, &options);
    bool going = writer_add(writer, composition->shell, error);

    for (const struct slot *slot = plan->root.first; going && slot; slot = slot->next)
        going = writer_add(writer, composition->fillings[slot->number].node, error);
    for (size_t i = 0; going && i < plan->concept_count; i++)
        going = !composition->uses_concept[i] || writer_add(writer, plan->concepts[i], error);
    if (going)
        return writer;
    writer_discard(writer);
    return NULL;
}

static bool add_text(const struct factory *factory, const struct composition *composition, struct buffer *out,
                     struct error *error)
{
    struct writer *writer = write_model(factory, composition, error);
    struct input *text = writer ? writer_finish(writer, factory->version, NULL) : NULL;
    const bool done = text && input_read_all(text, SIZE_MAX / 2, out, error);

    input_close(text);
    return done;
}

bool product_add_line(const struct factory *factory, const struct composition *composition,
                      struct buffer *out, struct error *error)
{
    size_t kept = out->length;

    if (!add_text(factory, composition, out, error))
        return false;
    /* JSON has no line break within a string. */
    for (size_t i = kept; i < out->length; i++)
        if (out->data[i] != '\n')
            out->data[kept++] = out->data[i];
    buffer_set_length(out, kept);
    buffer_add_char(out, '\n');
    return true;
}

static bool write_package(struct packing *packing, struct zip_press *press, struct output *output,
                          struct error *error)
{
    const enum version version = packing->factory->version;
    const struct aasx *like = packing->composition->plan->like.source.aasx;
    struct package_writer *package = package_of(packing);
    const struct string_list *names = &packing->attachments.names;

    attach_all(packing);
    if (!packing->is_whole)
        return error_set(error, STATUS_UNUSABLE, "%s", packing->composition->row->last_complaint->text);

    struct writer *model = write_model(packing->factory, packing->composition, error);

    if (!model)
        return false;
    package_writer_add(package, AASX_ORIGIN_NAME, AASX_ORIGIN_TYPE, (struct part_content){.bytes = ""});
    package_writer_add(package, MODEL_NAME, model_content_type(FORMAT_XML), model_content(model, version));
    relate_parts(package, "/", RELATION_ORIGIN, version, AASX_ORIGIN_NAME);
    relate_parts(package, AASX_ORIGIN_NAME, RELATION_MODEL, version, MODEL_NAME);
    for (size_t i = 0; i < names->count; i++)
        relate_parts(package, MODEL_NAME, RELATION_ATTACHMENT, version, names->items[i]);
    if (like && like->thumbnail)
        relate_parts(package, "/", RELATION_THUMBNAIL, version,
                     attachments_take_part(&packing->attachments, like->thumbnail, NULL));
    return package_writer_press(package, press, output, error);
}

bool product_write(const struct factory *factory, struct composition *composition, struct zip_press *press,
                   struct output *output, struct error *error)
{
    struct packing packing = {factory, composition, .is_whole = true};
    struct buffer text = {0};
    const bool done = factory->kind == PRODUCT_PACKAGE
                          ? write_package(&packing, press, output, error)
                          : add_text(factory, composition, &text, error) &&
                                output_write(output, text.data, text.length, error);

    buffer_free(&text);
    packing_free(&packing);
    return done;
}

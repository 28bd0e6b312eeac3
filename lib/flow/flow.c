#include "flow/flow.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "flow/amendment.h"
#include "flow/bundle/bundle.h"
#include "flow/repack/repack.h"
#include "flow/text.h"
#include "flow/verdict.h"

#include <stdlib.h>

/* Newest first. A package stays open to the end, since its parts are copied only then. */
struct open_source {
    struct open_source *older;
    struct source source;
};

static const struct step no_step = {0};

static bool is_named(const char *path, const char *ending)
{
    return text_equals_ignoring_case(strrchr(path, '.'), ending);
}

bool flow_writes_package(const struct flow_options *options)
{
    return options->packs || (!options->is_never_package && is_named(options->output, ".aasx"));
}

void flow_doubt_name(const char *output, note_function note)
{
    if (is_named(output, ".html") || is_named(output, ".htm"))
        note("warning: %s will not be a web page; aas-show --html makes one", output);
    else if (is_named(output, ".csv"))
        note("warning: %s will not be a table; aas-get --csv makes one", output);
}

bool flow_start(struct flow *flow, const struct flow_options *options, struct error *error)
{
    *flow = (struct flow){.options = *options, .notices = {.note = options->note, .flood = options->flood}};
    flow_doubt_name(options->output, options->note);
    return donor_open(&flow->donor, options->files, options->limits, error);
}

void flow_adopt(struct flow *flow, struct source *source)
{
    struct open_source *opened = xmalloc(sizeof *opened);

    if (flow->sources && !flow->sources->source.aasx)
        source_close(&flow->sources->source);
    *opened = (struct open_source){flow->sources, *source};
    *source = (struct source){0};
    flow->sources = opened;
    flow->source = &opened->source;
}

bool flow_open(struct flow *flow, const char *path, struct error *error)
{
    struct source source;

    /* Opened twice, the donor would give each of its files twice. */
    if (flow->donor.source.aasx && output_would_replace(flow->options.files, path)) {
        flow->source = &flow->donor.source;
        return true;
    }
    if (!source_open(&source, path, flow->options.limits, error))
        return false;
    flow_adopt(flow, &source);
    return true;
}

static struct destination destination_base(struct flow *flow, enum format format)
{
    return (struct destination){.options = &flow->options, .notices = &flow->notices, .format = format};
}

void flow_keep_container(struct flow *flow, bool gains_items)
{
    flow->source->keeps_copies = true;
    flow->destination = repack_new(destination_base(flow, FORMAT_XML), flow->source->aasx, gains_items);
}

void flow_amend_package(struct flow *flow)
{
    flow->source->keeps_copies = true;
    flow->destination = amendment_new(destination_base(flow, FORMAT_XML), flow->source->aasx);
}

void flow_mark_changed(struct flow *flow)
{
    if (flow->destination->kind->change)
        flow->destination->kind->change(flow->destination);
}

const char *flow_new_value(struct flow *flow, const struct node *path)
{
    return flow->destination ? destination_new_value(flow->destination, path) : NULL;
}

static const char *replace_path(void *context, const struct node *path)
{
    return flow_new_value(context, path);
}

static bool checks_input(const struct flow *flow)
{
    return flow->checker && flow->options.scrutiny == CHECK_INPUT;
}

static void start_checker(struct flow *flow)
{
    const bool is_for_input = flow->options.scrutiny == CHECK_INPUT;
    const struct check_options options = {.version = is_for_input ? flow->options.version : VERSION_NONE,
                                          .relabel = is_for_input,
                                          .portable = flow->options.portable && flow->is_writing,
                                          .context = flow,
                                          .replace_path = replace_path};

    if (flow->checker)
        return;
    findings_free(&flow->findings);
    flow->checker = checker_new(&options, &flow->findings);
}

static void finish_checker(struct flow *flow)
{
    if (flow->checker)
        checker_finish(flow->checker);
    flow->checker = NULL;
}

static void start_writing(struct flow *flow)
{
    flow->is_writing = true;
    if (flow->options.scrutiny != CHECK_FOR_VERSION)
        start_checker(flow);
}

static version_set result_versions(const struct flow *flow)
{
    return flow->targets ? flow->targets : flow->versions;
}

static enum format choose_format(const struct flow *flow, const struct source *source,
                                 const struct document *first)
{
    if (flow->options.format != FORMAT_NOT_CHOSEN)
        return (enum format)flow->options.format;
    if (!flow_writes_package(&flow->options))
        return is_named(flow->options.output, ".xml") ? FORMAT_XML : FORMAT_JSON;
    if (flow->donor.source.aasx)
        return flow->donor.format;
    return source && source->aasx && !flow->options.packs ? first->format : FORMAT_XML;
}

static bool begin_output(struct flow *flow, const struct source *source, struct document document,
                         struct error *error)
{
    const version_set versions = result_versions(flow);

    if (!flow->destination) {
        const struct destination base = destination_base(flow, choose_format(flow, source, &document));

        flow->destination =
            flow_writes_package(&flow->options) ? bundle_new(base, &flow->donor) : text_destination_new(base);
    }
    if (flow->destination->format == FORMAT_XML && versions != (version_set)oldest_version(versions))
        start_checker(flow);
    if (flow->targets)
        document.versions = flow->targets;
    return flow->destination->kind->begin(flow->destination, source, &document, error);
}

static void on_open(void *context, const char *name)
{
    struct flow *flow = context;

    flow->notices.input = name;
    if (flow->checker)
        findings_enter_part(&flow->findings, name);
    if (checks_input(flow))
        checker_open(flow->checker);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct flow *flow = context;
    const struct step *step = flow->step;

    if ((step->begin && !step->begin(step->context, document, error)) ||
        !source_admit(&flow->versions, document, error))
        return false;
    if (checks_input(flow))
        checker_begin(flow->checker, document);
    return !flow->is_writing || begin_output(flow, flow->source, *document, error);
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct flow *flow = context;
    const struct step *step = flow->step;

    if (step->item && !step->item(step->context, document, item))
        return true;
    if (checks_input(flow))
        checker_item(flow->checker, document, item);
    else if (flow->checker)
        checker_check_tree(flow->checker, item, result_versions(flow));
    return !flow->is_writing || destination_add(flow->destination, item, error);
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    struct flow *flow = context;
    const struct step *step = flow->step;

    (void)error;
    if (document->class != CLASS_ENVIRONMENT || (step->rest && !step->rest(step->context, document, root)))
        return true;
    if (checks_input(flow))
        checker_end(flow->checker, document, root);
    else if (flow->checker)
        checker_check_tree(flow->checker, root, result_versions(flow));
    if (flow->is_writing)
        writer_add_rest(flow->destination->writer, root);
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct flow *flow = context;
    const bool is_finding = checks_input(flow) && flaw->kind != FLAW_OTHER_COPY;

    if (is_finding)
        checker_flaw(flow->checker, flaw);
    if (flaw->kind <= FLAW_NOT_AAS)
        return;
    if (flow->step->flaw)
        flow->step->flaw(flow->step->context, flaw);
    else if (flow->is_writing && flaw->content_lost && destination_suffers_loss(flow->destination) &&
             (!is_finding || flow->options.force))
        notice_flaw(&flow->notices, flaw);
}

static bool walk(struct flow *flow, const struct step *step, struct error *error)
{
    const struct document_handler handler = {flow, on_begin, on_item, on_end, on_flaw, on_open};

    flow->step = step ? step : &no_step;
    if (flow->options.scrutiny == CHECK_INPUT)
        flow->source->reading.assumed_versions = flow->options.version;

    const bool done = source_walk(flow->source, &handler, error);

    flow->notices.input = NULL;
    return done;
}

bool flow_look(struct flow *flow, const struct step *step, struct error *error)
{
    return source_make_repeatable(flow->source, error) && walk(flow, step, error);
}

bool flow_check(struct flow *flow, const struct step *step, struct error *error)
{
    start_checker(flow);

    const bool done = flow_look(flow, step, error);

    finish_checker(flow);
    return done;
}

bool flow_write(struct flow *flow, const struct step *step, struct error *error)
{
    start_writing(flow);
    if (walk(flow, step, error))
        return true;
    if (!checks_input(flow) || checker_saw_everything(flow->checker) || flow->source->is_damaged ||
        error->status != STATUS_INVALID)
        return false;
    finish_checker(flow);
    verdict_tell(&flow->findings, CHECK_INPUT, &flow->notices);
    return error_set(error, STATUS_INVALID, "nothing was written: %s cannot be read as AAS",
                     flow->findings.part);
}

bool flow_begin_built(struct flow *flow, const char *name, version_set versions, struct error *error)
{
    start_writing(flow);
    flow->targets = versions;
    flow->notices.input = name;
    if (flow->checker)
        findings_enter_part(&flow->findings, name);
    return begin_output(flow, flow->lender, (struct document){.name = name, .class = CLASS_ENVIRONMENT},
                        error);
}

bool flow_add(struct flow *flow, const struct node *item, struct error *error)
{
    if (flow->checker)
        checker_check_tree(flow->checker, item, flow->targets);
    return destination_add(flow->destination, item, error);
}

void flow_hand_file(struct flow *flow, const char *value, struct part_content content)
{
    if (flow->destination->kind->hand)
        flow->destination->kind->hand(flow->destination, value, content);
    else
        input_close(content.input);
}

void flow_drop_file(struct flow *flow, const char *value)
{
    if (flow->destination->kind->drop)
        flow->destination->kind->drop(flow->destination, value);
}

/* Checks the input as it was. `version` may be VERSION_NONE, for the one that suits it best. */
static bool check_unchanged(const struct flow *flow, enum version version, struct findings *findings,
                            struct error *error)
{
    struct flow earlier = {.options = flow->options, .source = flow->source, .targets = version};
    const bool done = flow_check(&earlier, NULL, error);

    *findings = earlier.findings;
    return done;
}

static bool forgive_old_findings(struct flow *flow, struct error *error)
{
    struct findings *findings = &flow->findings;
    struct findings old = {0};
    bool done = !findings->count || check_unchanged(flow, VERSION_NONE, &old, error);

    /* A change that mends an error may let faulty JSON pass for another version, with other errors. */
    if (done && old.version && old.version != findings->version && findings->tally.errors &&
        findings->tally.errors <= old.tally.errors) {
        findings_free(&old);
        done = check_unchanged(flow, findings->version, &old, error);
    }
    verdict_forgive(findings, &old);
    findings_free(&old);
    return done;
}

bool flow_finish(struct flow *flow, struct error *error)
{
    finish_checker(flow);
    if (flow->options.scrutiny == CHECK_CHANGE && !forgive_old_findings(flow, error))
        return false;
    verdict_tell(&flow->findings, flow->options.scrutiny, &flow->notices);
    if (flow->veto)
        return error_set(error, STATUS_INVALID, "nothing was written: %s", flow->veto);
    flow->written =
        verdict_version(&flow->findings, &flow->options, flow->donor.versions, result_versions(flow));

    const bool done = verdict_allows(&flow->findings, &flow->options, &flow->notices, flow->written, error) &&
                      flow->destination->kind->commit(flow->destination, flow->written, error);

    notices_close(&flow->notices);
    return done;
}

void flow_free(struct flow *flow)
{
    finish_checker(flow);
    notices_close(&flow->notices);
    findings_free(&flow->findings);
    if (flow->destination)
        flow->destination->kind->free(flow->destination);
    donor_close(&flow->donor);
    for (struct open_source *older; flow->sources; flow->sources = older) {
        older = flow->sources->older;
        source_close(&flow->sources->source);
        free(flow->sources);
    }
}

bool flow_run(const char *path, const struct flow_options *options, const struct step *step,
              struct error *error)
{
    struct flow flow;
    const bool done = flow_start(&flow, options, error) && flow_open(&flow, path, error) &&
                      flow_write(&flow, step, error) && flow_finish(&flow, error);

    flow_free(&flow);
    return done;
}

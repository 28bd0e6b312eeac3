/* Which translations stay. */
#include "jobs/filter/job.h"
#include "model/lexical.h"

bool is_wanted_text(struct job *job, const struct node *text)
{
    const struct string_list *languages = &job->options->languages;
    const char *tag = node_field_text(text, FIELD_LANGUAGE);
    bool is_wanted = !languages->count;

    for (size_t i = 0; tag && i < languages->count; i++)
        if (language_matches(languages->items[i], tag))
            is_wanted = job->languages_seen[i] = true;
    return is_wanted;
}

/* AASc-3a-002 and AASc-3a-008 demand English. */
const struct node *indispensable_text(struct job *job, const struct node *texts)
{
    const struct node *content = texts->parent;
    const bool needs_english = job->outline.versions & V3_X &&
                               content->class == CLASS_DATA_SPECIFICATION_IEC61360 &&
                               (texts->field == FIELD_PREFERRED_NAME ||
                                (texts->field == FIELD_DEFINITION && !node_field(content, FIELD_VALUE) &&
                                 node_ancestor(content, CLASS_CONCEPT_DESCRIPTION)));
    const struct node *english = NULL;

    if (!needs_english && !is_required(job, texts->row))
        return NULL;
    node_foreach (text, texts) {
        const char *tag = node_field_text(text, FIELD_LANGUAGE);
        const bool is_english = tag && language_matches("en", tag);

        if (is_wanted_text(job, text) && (is_english || !needs_english))
            return NULL;
        if (is_english && !english)
            english = text;
    }
    return english || !is_required(job, texts->row) ? english : texts->first;
}

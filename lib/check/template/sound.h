/* What an instance takes over from a template, less the template's faults. All of it is valid and portable in
   every 3.x. */
#ifndef CHECK_TEMPLATE_SOUND_H
#define CHECK_TEMPLATE_SOUND_H

#include "check/template/store.h"
#include "doc/build.h"

/* A legal idShort like this text. */
const char *sound_name(struct arena *arena, const char *text, size_t length) NEVER_NULL;
/* Whether that name loses at most spaces and signs. Without its µ, "µm" would say something else. */
bool sound_name_keeps_letters(const char *text);
/* Gives every element its instance_name. */
void name_instances(struct template_set *set);

/* These add nothing where nothing sound is left. References become external ones, which cannot dangle. */
void build_external_id(struct builder *builder, enum field field, const char *id);
void build_sound_reference(struct builder *builder, enum field field, const struct node *reference);
void build_sound_texts(struct builder *builder, enum field field, const struct node *texts, size_t longest);
void build_sound_specifications(struct builder *builder, const struct node *owner);

/* Bound, or NULL. */
const struct node *sound_concept(struct arena *arena, const struct node *concept);

#endif

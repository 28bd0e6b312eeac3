/* Makes a reference from a text as aas-show --flat and aas-get print it, in any version:

     Nameplate.Markings[0]                   what the model has there; the first name may also be an id
     Nameplate.Manual, page=3                a fragment of that
     https://example.com/a, part             anything else is a key outside the model, or several
     (Submodel)urn:example:1, (Property)Mass keys with their types, as the specification writes them

   The first two do not tell the types of the keys. So a reference that prints as the text already stays as it
   is, and a single id takes the types of the single key before it. */
#ifndef DOC_REFERENCE_TEXT_H
#define DOC_REFERENCE_TEXT_H

#include "base/error.h"
#include "doc/node.h"

struct reference_key {
    struct reference_key *next;
    enum model_class class;
    const char *value;
};

/* Answers as reference_keys_within does, for the whole model. */
typedef bool (*reference_finder)(void *context, const char *text, const struct reference_key **keys);

/* Whether the text starts with the idShort or the id of this identifiable. The keys are then those of what it
   names there, with texts of their own, or NULL where there is no such element. */
bool reference_keys_within(struct arena *arena, const struct node *identifiable, const char *text,
                           const struct reference_key **keys);

/* The result is bound, and has no parent. */
struct node *reference_build(struct arena *arena, version_set versions,
                             const struct reference_key *keys) NEVER_NULL;

/* Adds what a key needs before 3.0, beside its type and its value. */
void reference_complete_key(struct arena *arena, version_set versions, struct node *key);

struct reference_reading {
    struct arena *arena;
    version_set versions;
    reference_finder find; /* may be NULL */
    void *context;
};

/* `place` is the node that is to be the reference: the old one, or an empty one with its row and parent. */
bool reference_set(const struct reference_reading *reading, struct node *place, const char *text,
                   struct error *error);

#endif

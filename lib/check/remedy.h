/* What a message may advise, so that whoever follows it does not just meet the next error. */
#ifndef CHECK_REMEDY_H
#define CHECK_REMEDY_H

#include "doc/node.h"

/* Whether neither the tables nor a constraint ask for this member, or for one more item of its list. */
bool may_be_left_out(const struct node *node, version_set versions);

/* Whether the field of this reference takes only a ModelReference. */
bool must_be_model_reference(const struct node *reference);
/* Whether a key's type, or a list's typeValueListElement, can be this class where it stands in 3.x. */
bool class_suits_place(const struct node *type, enum model_class class);

/* Whether the value is of the kind that the row holds: an array, an object, a boolean or a string. */
bool kind_suits_row(const struct node *value, const struct field_row *row);
enum node_kind kind_of_row(const struct field_row *row);
/* Whether a number or a boolean lacks only its quotes. */
bool lacks_only_quotes(const struct node *value, version_set versions);

/* Whether quote() gives the text as it is, so that it can be copied from a message. */
bool is_quoted_whole(const char *text);

#endif

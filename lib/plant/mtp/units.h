/* The unit codes of VUnit, which MTP shares with the PROFIBUS PA profile. */
#ifndef PLANT_MTP_UNITS_H
#define PLANT_MTP_UNITS_H

/* The symbol of a common code; NULL for any other, and for NULL. */
const char *unit_symbol(const char *code);

#endif

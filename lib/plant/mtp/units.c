#include "plant/mtp/units.h"

#include "base/compiler.h"
#include "base/quantity.h"

#include <stddef.h>

static const struct {
    unsigned code;
    const char *symbol;
} units[] = {
    {1000, "K"},     {1001, "°C"},    {1002, "°F"},    {1004, "rad"},    {1005, "°"},     {1010, "m"},
    {1011, "km"},    {1012, "cm"},    {1013, "mm"},    {1014, "µm"},     {1015, "nm"},    {1018, "ft"},
    {1019, "in"},    {1023, "m²"},    {1025, "cm²"},   {1027, "mm²"},    {1034, "m³"},    {1035, "dm³"},
    {1036, "cm³"},   {1037, "mm³"},   {1038, "l"},     {1039, "cl"},     {1040, "ml"},    {1041, "hl"},
    {1048, "gal"},   {1054, "s"},     {1056, "ms"},    {1057, "µs"},     {1058, "min"},   {1059, "h"},
    {1060, "d"},     {1061, "m/s"},   {1062, "mm/s"},  {1063, "m/h"},    {1064, "km/h"},  {1076, "m/s²"},
    {1077, "Hz"},    {1080, "MHz"},   {1081, "kHz"},   {1082, "1/s"},    {1083, "1/min"}, {1084, "r/s"},
    {1085, "r/min"}, {1086, "rad/s"}, {1088, "kg"},    {1089, "g"},      {1090, "mg"},    {1092, "t"},
    {1094, "lb"},    {1097, "kg/m³"}, {1100, "g/cm³"}, {1103, "kg/l"},   {1104, "g/ml"},  {1105, "g/l"},
    {1120, "N"},     {1122, "kN"},    {1126, "N·m"},   {1130, "Pa"},     {1132, "MPa"},   {1133, "kPa"},
    {1136, "hPa"},   {1137, "bar"},   {1138, "mbar"},  {1141, "psi"},    {1314, "lx"},    {1318, "g/s"},
    {1319, "g/min"}, {1320, "g/h"},   {1322, "kg/s"},  {1323, "kg/min"}, {1324, "kg/h"},  {1325, "kg/d"},
    {1327, "t/min"}, {1328, "t/h"},   {1329, "t/d"},   {1342, "%"},      {1347, "m³/s"},  {1348, "m³/min"},
    {1349, "m³/h"},  {1350, "m³/d"},  {1351, "l/s"},   {1352, "l/min"},  {1353, "l/h"},   {1354, "l/d"},
    {1383, "dB"},    {1384, "mol"},   {1386, "mmol"},  {1399, "mol/l"},  {1422, "pH"},    {1423, "ppm"},
    {1424, "ppb"},   {1426, "°Bx"},
};

const char *unit_symbol(const char *code)
{
    uint64_t number = 0;

    if (code && parse_count(code, &number))
        for (size_t i = 0; i < COUNT_OF(units); i++)
            if (units[i].code == number)
                return units[i].symbol;
    return NULL;
}

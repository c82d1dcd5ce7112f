/* Japanese as character LCDs show it: in half-width katakana. */
#ifndef DRIVERS_TEXT_KANA_H
#define DRIVERS_TEXT_KANA_H

#include <stdint.h>

/* The half-width form of a kana without voicing, of a voicing mark or of a stop; else 0. */
uint32_t kana_narrow(uint32_t character);

#endif

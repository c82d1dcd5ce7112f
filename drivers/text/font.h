/* Our 5x8 font, drawn to match the letters of the ROMs. */
#ifndef DRIVERS_TEXT_FONT_H
#define DRIVERS_TEXT_FONT_H

#include <stdbool.h>
#include <stdint.h>

#include "drivers/frame.h"

/* False if the font cannot draw the character. */
bool font_draw(uint32_t character, struct bitmap *bitmap);

#endif

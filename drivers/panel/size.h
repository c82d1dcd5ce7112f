/* From a panel's size to the place of each cell in its controllers. */
#ifndef DRIVERS_PANEL_SIZE_H
#define DRIVERS_PANEL_SIZE_H

#include "drivers/panel/config.h"

/* Sets config->geometry. -EINVAL names the setting at fault. */
int size_resolve(struct panel_config *config, struct cause *cause);

#endif

#include "daemon/screen/arbiter.h"

#include "daemon/server.h"

enum {
	/* A screen that joins a lone one is not shown before its client could fill it. */
	GRACE_MS = 250,
	LONGEST_READING_MS = 60000,
};

void arbiter_init(struct arbiter *arbiter, int64_t now_ms, bool is_held)
{
	*arbiter = (struct arbiter){ .counted_ms = now_ms, .is_held = is_held };
	for (int i = 0; i < PRIORITY_CLASSES; i++)
		TAILQ_INIT(&arbiter->classes[i].screens);
}

static struct screen *neighbour(struct screen_class *class, struct screen *screen, bool forwards)
{
	struct screen *next =
		forwards ? TAILQ_NEXT(screen, link) : TAILQ_PREV(screen, screen_list, link);

	if (next)
		return next;
	return forwards ? TAILQ_FIRST(&class->screens) : TAILQ_LAST(&class->screens, screen_list);
}

static bool is_alone(const struct screen_class *class)
{
	return !TAILQ_NEXT(TAILQ_FIRST(&class->screens), link);
}

void arbiter_add(struct server *server, struct screen *screen)
{
	struct screen_class *class = &server->arbiter.classes[screen->priority];

	if (!class->turn)
		class->turn = screen;
	else if (class->turn == server->arbiter.current && is_alone(class))
		server->arbiter.grace_until_ms = server->now_ms + GRACE_MS;
	TAILQ_INSERT_TAIL(&class->screens, screen, link);
}

static void leave_class(struct arbiter *arbiter, struct screen *screen)
{
	struct screen_class *class = &arbiter->classes[screen->priority];

	if (class->turn == screen)
		class->turn = is_alone(class) ? NULL : neighbour(class, screen, true);
	TAILQ_REMOVE(&class->screens, screen, link);
}

int64_t arbiter_clock_of(const struct screen *screen)
{
	const struct server *server = screen->server;

	if (screen != server->arbiter.current)
		return screen->clock_ms;
	return screen->clock_ms + server->now_ms - server->arbiter.counted_ms;
}

static void run_clock(struct server *server)
{
	struct screen *current = server->arbiter.current;

	if (current)
		current->clock_ms = arbiter_clock_of(current);
	server->arbiter.counted_ms = server->now_ms;
}

static void begin_turn(struct server *server, struct screen *screen)
{
	screen->turn_start_ms = arbiter_clock_of(screen);
	if (screen->priority >= PRIORITY_ALERT)
		backlight_wake(&server->backlight, server->now_ms);
	server->is_stale = true;
}

static void make_current(struct server *server, struct screen *screen)
{
	const struct screen *old = server->arbiter.current;

	if (screen == old)
		return;
	run_clock(server);
	server->arbiter.current = screen;
	server->is_stale = true;
	if (old && old->client)
		client_event(old->client, "ignore %s", old->id);
	if (screen && screen->client)
		client_event(screen->client, "listen %s", screen->id);
	if (screen)
		begin_turn(server, screen);
}

void arbiter_remove(struct server *server, struct screen *screen)
{
	leave_class(&server->arbiter, screen);
	if (screen == server->arbiter.current)
		make_current(server, NULL);
}

void arbiter_move(struct server *server, struct screen *screen, enum priority priority)
{
	const bool is_current = screen == server->arbiter.current;
	const bool rises = priority > screen->priority;

	leave_class(&server->arbiter, screen);
	screen->priority = priority;
	arbiter_add(server, screen);
	if (is_current && rises && priority >= PRIORITY_ALERT)
		begin_turn(server, screen);
}

static void give_turn(struct server *server, struct screen *screen)
{
	server->arbiter.classes[screen->priority].turn = screen;
	if (screen == server->arbiter.current)
		begin_turn(server, screen);
}

void arbiter_promote(struct server *server, struct screen *screen)
{
	struct screen_class *class = &server->arbiter.classes[screen->priority];

	/* An alert has no turn to renew, and one that is repeated must go on scrolling. */
	if (screen->priority >= PRIORITY_ALERT && screen == server->arbiter.current &&
	    screen == class->turn) {
		backlight_wake(&server->backlight, server->now_ms);
		server->is_stale = true;
		return;
	}
	if (class->turn != screen) {
		TAILQ_REMOVE(&class->screens, screen, link);
		TAILQ_INSERT_AFTER(&class->screens, class->turn, screen, link);
	}
	give_turn(server, screen);
}

void arbiter_step(struct server *server, bool forwards)
{
	struct screen *current = server->arbiter.current;

	if (current)
		give_turn(server, neighbour(&server->arbiter.classes[current->priority], current,
					    forwards));
}

/* When the current screen, which must exist, has had its turn. */
static int64_t turn_end(const struct server *server)
{
	const struct arbiter *arbiter = &server->arbiter;
	const struct screen *screen = arbiter->current;
	const struct screen_class *class = &arbiter->classes[screen->priority];
	int64_t length = screen->duration_ms;

	if ((screen->priority != PRIORITY_INFO && screen->priority != PRIORITY_FOREGROUND) ||
	    arbiter->is_held || class->turn != screen || is_alone(class))
		return NEVER;
	if (length == 0)
		length = greatest(server->settings->screens.duration_ms,
				  least(screen->reading_ms, LONGEST_READING_MS));
	return greatest(arbiter->grace_until_ms,
			server->now_ms + screen->turn_start_ms + length - arbiter_clock_of(screen));
}

void arbiter_update(struct server *server)
{
	struct arbiter *arbiter = &server->arbiter;
	struct screen *chosen = NULL;

	run_clock(server);
	if (arbiter->current && arbiter->current->clock_ms >= arbiter->current->timeout_at_ms)
		screen_free(arbiter->current);
	if (arbiter->current && server->now_ms >= turn_end(server))
		arbiter_step(server, true);
	for (int priority = PRIORITY_CLASSES - 1; !chosen && priority > PRIORITY_HIDDEN; priority--)
		chosen = arbiter->classes[priority].turn;
	make_current(server, chosen);
}

int64_t arbiter_deadline(const struct server *server)
{
	const struct screen *screen = server->arbiter.current;

	if (!screen)
		return NEVER;
	if (screen->timeout_at_ms == NEVER)
		return turn_end(server);
	return least(turn_end(server),
		     server->now_ms + screen->timeout_at_ms - arbiter_clock_of(screen));
}

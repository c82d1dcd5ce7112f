/* Where libclcd looks for a daemon. Whatever it dials, only the scripted peer is reached. */
#include <netdb.h>

#include "tests/unit/complaints.h"
#include "tests/unit/scripted_peer.h"

#define SYSTEM "/run/clcd/clcd.sock"

static struct world {
	const char *listening; /* the one path that leads to the peer */
	int error_of_system;
	uid_t user;
	char sim[64];
	struct buffer dialled;
	struct clcd *lcd;
} world;

int real_connect(int fd, const struct sockaddr *to, socklen_t size) __asm__("__real_connect");
int fake_connect(int fd, const struct sockaddr *to, socklen_t size) __asm__("__wrap_connect");
uid_t fake_geteuid(void) __asm__("__wrap_geteuid");
int fake_getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
		     struct addrinfo **found) __asm__("__wrap_getaddrinfo");

int fake_connect(int fd, const struct sockaddr *to, socklen_t size)
{
	const char *path = ((const struct sockaddr_un *)to)->sun_path;

	buffer_printf(&world.dialled, "%s ", strcmp(path, world.sim) == 0 ? "sim" : path);
	if (strcmp(path, world.listening) == 0)
		return real_connect(fd, (const struct sockaddr *)&peer.address, size);
	errno = strcmp(path, SYSTEM) == 0 ? world.error_of_system : ENOENT;
	return -1;
}

uid_t fake_geteuid(void)
{
	return world.user;
}

int fake_getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
		     struct addrinfo **found)
{
	(void)hints;
	(void)found;
	buffer_printf(&world.dialled, "host %s port %s ", host, service);
	return EAI_NONAME;
}

static void become(uid_t user)
{
	world.user = user;
	snprintf(world.sim, sizeof(world.sim), "/tmp/clcd-sim-%lu.sock", (unsigned long)user);
}

static int set_up(void **state)
{
	world = (struct world){ .listening = "", .error_of_system = ENOENT };
	become(getuid());
	unsetenv("CLCD_SOCKET");
	return peer_set_up(state);
}

static int tear_down(void **state)
{
	clcd_close(world.lcd);
	buffer_release(&world.dialled);
	return peer_tear_down(state);
}

static void expect_search(const char *address, int result, const char *dialled)
{
	clcd_close(world.lcd);
	peer_hang_up();
	buffer_release(&world.dialled);
	world.lcd = clcd_new();
	clcd_set_timeout(world.lcd, -1);
	assert_int_equal(clcd_connect(world.lcd, address), result);
	assert_string_equal(buffer_text(&world.dialled), dialled);
}

static void the_argument_and_then_the_variable_are_the_only_ones_tried(void **state)
{
	(void)state;
	setenv("CLCD_SOCKET", "/variable", 1);
	world.listening = "/variable";
	expect_search("/argument", -ENOENT, "/argument ");
	assert_string_equal(clcd_error(world.lcd), "no daemon listens at /argument");
	expect_search(NULL, 0, "/variable ");
	world.listening = SYSTEM;
	expect_search(NULL, -ENOENT, "/variable ");
	setenv("CLCD_SOCKET", "", 1);
	expect_search(NULL, 0, SYSTEM " ");
}

static void the_simulator_comes_after_the_service(void **state)
{
	static const int absences[] = { ENOENT, ECONNREFUSED, EACCES };

	(void)state;
	for (size_t i = 0; i < COUNT_OF(absences); i++) {
		world.error_of_system = absences[i];
		world.listening = world.sim;
		expect_search(NULL, 0, SYSTEM " sim ");
		assert_string_equal(clcd_address(world.lcd), world.sim);
		world.listening = "";
		expect_search(NULL, -absences[i], SYSTEM " sim ");
		assert_contains(clcd_error(world.lcd), SYSTEM);
	}
}

static void another_users_simulator_hears_nothing(void **state)
{
	(void)state;
	become(getuid() + 1);
	world.listening = world.sim;
	expect_search(NULL, -EPERM, SYSTEM " sim ");
	assert_contains(clcd_error(world.lcd), "belongs to another user");
	assert_string_equal(peer_heard(), "");
}

static void bad_addresses_are_explained(void **state)
{
	char too_long[400] = "";

	(void)state;
	expect_search("panel.invalid:13666", -ENXIO, "host panel.invalid port 13666 ");
	assert_contains(clcd_error(world.lcd), "is unknown");
	expect_search("[::1]:7", -ENXIO, "host ::1 port 7 ");
	expect_search("./file:7", -ENOENT, "./file:7 ");
	expect_search(memset(too_long, 'x', sizeof(too_long) - 1), -ENAMETOOLONG, "");
	assert_null(clcd_open(""));
	assert_int_equal(errno, ENOENT);
	assert_int_equal(clcd_show(NULL, NULL, "x"), -EINVAL);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(the_argument_and_then_the_variable_are_the_only_ones_tried),
		TEST(the_simulator_comes_after_the_service),
		TEST(another_users_simulator_hears_nothing),
		TEST(bad_addresses_are_explained),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

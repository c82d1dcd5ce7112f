/* Stands in for libFuzzer: gives a target each file of its corpus, or the files named. */
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/fuzz/fuzz.h"

#pragma weak LLVMFuzzerInitialize

static bool replay_stream(FILE *file)
{
	struct stat info;

	if (fstat(fileno(file), &info) < 0)
		return false;

	/* No spare byte, so that a sanitizer sees a read past the end. */
	const size_t size = (size_t)info.st_size;
	uint8_t *data = malloc(size ? size : 1);
	const bool loaded = data && fread(data, 1, size, file) == size;

	if (loaded)
		LLVMFuzzerTestOneInput(data, size);
	free(data);
	return loaded;
}

static int replay_files(char *const *paths, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		fprintf(stderr, "%s\n", paths[i]);

		FILE *file = fopen(paths[i], "rbe");
		const bool replayed = file && replay_stream(file);

		if (!replayed)
			perror(paths[i]);
		if (file)
			fclose(file);
		if (!replayed)
			return EXIT_FAILURE;
	}
	fprintf(stderr, "\nreplayed %zu inputs\n", count);
	return EXIT_SUCCESS;
}

/* The corpus of fuzz_NAME is tests/fuzz/corpus/NAME. */
static int replay_corpus(const char *program)
{
	const char *source = getenv("srcdir");
	const char *underscore = strchr(basename(program), '_');
	char pattern[4096];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/tests/fuzz/corpus/%s/*", source ? source : ".",
		 underscore ? underscore + 1 : program);
	if (glob(pattern, 0, NULL, &found) != 0) {
		fprintf(stderr, "no inputs match %s\n", pattern);
		return EXIT_FAILURE;
	}

	const int status = replay_files(found.gl_pathv, found.gl_pathc);

	globfree(&found);
	return status;
}

int main(int argc, char **argv)
{
	if (LLVMFuzzerInitialize)
		LLVMFuzzerInitialize(&argc, &argv);
	return argc > 1 ? replay_files(argv + 1, (size_t)argc - 1) : replay_corpus(argv[0]);
}

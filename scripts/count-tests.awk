# Adds up the tests in the logs of "make check": cmocka's, pytest's and the fuzz replays.
# A program that failed without naming a failed test, by a crash or a leak, counts as one.

FNR == 1 { named_failures = 0 }

/^\[       OK \]/ { passed++ }

/^\[  FAILED  \] .*[0-9]+ test\(s\), listed below/ {
	for (i = 2; i <= NF; i++)
		if ($i == "test(s),")
			named_failures += $(i - 1)
}

/^[0-9]+ (passed|failed|errors?).* in [0-9.]+s/ {
	for (i = 2; i <= NF; i++)
		if ($i ~ /^passed/)
			passed += $(i - 1)
		else if ($i ~ /^(failed|error)/)
			named_failures += $(i - 1)
}

/^replayed [0-9]+ inputs/ { passed++ }

/^(FAIL|ERROR) .*\(exit status: [0-9]+\)$/ { failed += named_failures ? named_failures : 1 }

END { printf "%d passed, %d failed\n", passed, (status && !failed) ? 1 : failed }

TESTS = tests
LEAST_COVERAGE = 90
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
# With gcc's two shared runtimes, UBSan ignores the log_path through which tests/run.sh sees its reports.
SANITIZER_LDFLAGS = $(if $(filter gcc,$(COMPILER)),-static-libasan -static-libubsan)

test-programs: all $(UNIT_TESTS)

check: test-programs have-check
	@BUILD='$(abspath $(BUILD))' tests/run.sh $(TESTS)

sanitize: have-sanitize
	@$(MAKE) --no-print-directory check BUILD='$(BUILD)/sanitized' LDFLAGS='$(SANITIZER_LDFLAGS) $(LDFLAGS)' \
		CFLAGS='-O1 -g -fno-omit-frame-pointer -U_FORTIFY_SOURCE $(SANITIZERS)'

# Without optimisation each line has code of its own, and threads share the counters.
coverage: have-coverage
	@[ ! -d '$(BUILD)/covered' ] || find '$(BUILD)/covered' -name '*.gcda' -delete
	@$(MAKE) --no-print-directory check CC=gcc BUILD='$(BUILD)/covered' \
		CFLAGS='-O0 -g -U_FORTIFY_SOURCE --coverage -fprofile-update=atomic'
	@mkdir -p '$(BUILD)/coverage'
	@gcovr --filter lib/ --txt - --html-details '$(BUILD)/coverage/index.html' \
		--fail-under-line $(LEAST_COVERAGE) '$(BUILD)/covered/obj'

.PHONY: test-programs check sanitize coverage

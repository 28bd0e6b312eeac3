# Each file that passes leaves a stamp, so lint runs in parallel and repeats only what changed.

FILES = $(SOURCE_FILES)
C_FILES = $(filter %.c %.h,$(FILES))
SHELL_FILES = $(filter %.sh %.bash %.bats .ci/run completions/bash/%,$(FILES))
LINTED_PAGES = $(filter $(MAN_PAGES),$(FILES)) $(if $(filter man/aas-rules.7.in %.def,$(FILES)),$(RULES_PAGE))
LINT_FLAGS = $(ALL_CPPFLAGS) -std=c11 -O2 $(WARNINGS) $(HARDENING) -Werror
stamps = $(patsubst %,$(BUILD)/lint/%.$1,$2)

lint: $(call stamps,format,$(C_FILES)) $(call stamps,shell,$(SHELL_FILES)) \
	$(call stamps,mandoc,$(LINTED_PAGES)) $(call stamps,tidy,$(filter %.c,$(FILES)))

$(BUILD)/lint/flags: have-build have-lint
	$(call remember,$(LINT_FLAGS))

$(BUILD)/lint/%.format: % .clang-format $(BUILD)/lint/flags
	@clang-format --dry-run --Werror $<
	@mkdir -p $(@D) && touch $@

# gcc compiles in full, since some of its warnings come from the optimiser.
$(BUILD)/lint/%.tidy: % .clang-tidy $(BUILD)/lint/flags
	@mkdir -p $(@D)
	$(call show,LINT,$<) gcc $(LINT_FLAGS) -MMD -MP -MT $@ -MF $@.d -S -o - $< >/dev/null
	@clang $(LINT_FLAGS) -fsyntax-only $<
	@clang-tidy --quiet $< -- $(ALL_CPPFLAGS) -std=c11 -fno-caret-diagnostics
	@touch $@

$(BUILD)/lint/%.shell: % $(BUILD)/lint/flags
	$(call show,LINT,$<) shellcheck --external-sources --source-path=SCRIPTDIR $<
	@mkdir -p $(@D) && touch $@

# Which other manuals are installed says nothing about ours. tests/cli/manual.bats follows our own references.
$(BUILD)/lint/%.mandoc: % $(BUILD)/lint/flags
	$(call show,LINT,$<) ! mandoc -T lint -W style $< 2>&1 | grep -vE 'manual not found|outdated mandoc.db'
	@mkdir -p $(@D) && touch $@

format: have-format
	@clang-format -i $(C_FILES)

.PHONY: lint format

-include $(wildcard $(call stamps,tidy.d,$(C_FILES)))

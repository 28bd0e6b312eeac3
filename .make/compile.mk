# One static library from lib/, and one program from each file in cmd/ and each C file among the tests.

COMPILER = $(if $(findstring clang,$(CC)),clang,gcc)
MODULES = $(patsubst %.pc,%,$(filter %.pc,$(subst =, ,$(PACKAGES_build))))

# Each asks pkg-config once, when a recipe first uses it. That is after `make deps` has run.
MODULE_CFLAGS = $(eval MODULE_CFLAGS := \
	$$(patsubst -I%,-isystem %,$$(shell $(PKG_CONFIG) --cflags $(MODULES))))$(MODULE_CFLAGS)
MODULE_LIBS = $(eval MODULE_LIBS := $$(shell $(PKG_CONFIG) --libs $(MODULES)))$(MODULE_LIBS)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wvla -Wundef
FORTIFY = $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
HARDENING = -fPIE -fstack-protector-strong -fstack-clash-protection $(FORTIFY)

ALL_CPPFLAGS = -Ilib -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DAAS_TOOLS_VERSION='"$(VERSION)"' \
	$(MODULE_CFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread $(WARNINGS) $(HARDENING) $(CFLAGS)
# --as-needed leaves each tool with only the system libraries that it calls.
ALL_LDFLAGS = -pie -Wl,-z,relro,-z,now,-z,noexecstack -Wl,--as-needed $(LDFLAGS)
ALL_LDLIBS = $(MODULE_LIBS) -lm $(LDLIBS)

LIBRARY = $(BUILD)/libaas.a
LIBRARY_OBJECTS = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter lib/%.c,$(SOURCE_FILES)))
UNIT_TESTS = $(patsubst tests/%.c,$(BUILD)/tests/%,$(filter-out tests/bench/% tests/fuzz/%,$(wildcard tests/*/*.c)))

# Build output is one short line a file; V=1 shows the commands.
show = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '$1 $2';)
# Writes a text to the target only where it differs, so that what depends on it is remade on a change.
remember = @mkdir -p $(@D); text='$(subst ','\'',$1)'; \
	[ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@

$(BUILD)/flags: have-build
	$(call remember,$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) $(ALL_LDLIBS))

$(BUILD)/members: have-build
	$(call remember,$(LIBRARY_OBJECTS))

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call show,CC,$<) $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIBRARY_OBJECTS) $(BUILD)/members
	@rm -f $@
	$(call show,AR,$@) $(AR) qcs $@ $(LIBRARY_OBJECTS)

define link
@mkdir -p $(@D)
$(call show,LD,$@) $(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $^ $(ALL_LDLIBS)
endef

$(BINARIES): $(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	$(link)

$(UNIT_TESTS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(LIBRARY)
	$(link)

$(BUILD)/rules_page: $(BUILD)/obj/.make/rules_page.o $(LIBRARY)
	$(link)

$(RULES_PAGE): man/aas-rules.7.in $(BUILD)/rules_page
	@mkdir -p $(@D)
	$(call show,MAN,$@) $(BUILD)/rules_page <$< >$@

-include $(wildcard $(patsubst %.c,$(BUILD)/obj/%.d,$(filter %.c,$(SOURCE_FILES))))

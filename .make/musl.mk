# Compiles each source against musl's headers, which have much less than glibc's. Nothing is linked.

# Debian keeps the libraries' headers among those of glibc, so only they are shown to the compiler.
MUSL_INCLUDE = $(BUILD)/musl/include
LIBRARY_HEADERS = jansson*.h zip*.h zlib.h zconf.h mosquitto*.h mqtt_protocol.h pcre2.h libxslt unicode
MULTIARCH_INCLUDE = /usr/include/$(shell gcc -print-multiarch)

musl: $(patsubst %,$(BUILD)/musl/%.checked,$(filter cmd/%.c lib/%.c,$(SOURCE_FILES)))

$(MUSL_INCLUDE): | have-build have-musl
	@mkdir -p $@/openssl
	@ln -s $(wildcard $(addprefix /usr/include/,$(LIBRARY_HEADERS)) $(MULTIARCH_INCLUDE)/curl) $@
	@ln -s /usr/include/openssl/* $(MULTIARCH_INCLUDE)/openssl/* $@/openssl

$(BUILD)/musl/%.checked: % | $(MUSL_INCLUDE)
	@mkdir -p $(@D)
	$(call show,MUSL,$<) musl-gcc $(subst -isystem $(MULTIARCH_INCLUDE),,$(ALL_CPPFLAGS)) \
		-isystem $(MUSL_INCLUDE) -std=c11 -Wall -Werror -fsyntax-only -MMD -MP -MT $@ -MF $@.d $<
	@touch $@

.PHONY: musl

-include $(wildcard $(patsubst %,$(BUILD)/musl/%.checked.d,$(SOURCE_FILES)))

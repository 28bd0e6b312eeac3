# One archive that runs from any folder, on any Linux whose glibc is no older than that of the build.

PORTABLE_NAME = aas-tools-$(VERSION)-linux-$(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
PORTABLE_BINARIES = $(TOOLS:%=$(BUILD)/portable/bin/%)

# The older kind of search path also holds for the libraries' own libraries.
$(PORTABLE_BINARIES): $(BUILD)/portable/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	$(link) -s -Wl,--disable-new-dtags,-rpath,'$$ORIGIN/../lib'

portable: all $(PORTABLE_BINARIES) have-portable
	@rm -rf $(BUILD)/portable/$(PORTABLE_NAME)
	@$(MAKE) -s install DESTDIR='$(abspath $(BUILD))/portable/$(PORTABLE_NAME)' PREFIX=
	@cp $(PORTABLE_BINARIES) $(BUILD)/portable/$(PORTABLE_NAME)/bin
	@.make/libraries.sh $(BUILD)/portable/$(PORTABLE_NAME)
	@tar -c -z -f $(BUILD)/$(PORTABLE_NAME).tar.gz $(TAR_FLAGS) -C $(BUILD)/portable $(PORTABLE_NAME)
	@echo $(BUILD)/$(PORTABLE_NAME).tar.gz

.PHONY: portable

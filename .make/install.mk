# Installing, and the two things that a release ships: a Debian package and a source archive.

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
DATADIR = $(PREFIX)/share
MANDIR = $(DATADIR)/man
BASHDIR = $(DATADIR)/bash-completion/completions
ZSHDIR = $(DATADIR)/zsh/site-functions
FISHDIR = $(DATADIR)/fish/vendor_completions.d
# The samples are not under doc/, which slim container images leave out.
OWNDIR = $(DATADIR)/aas-tools
DOCDIR = $(DATADIR)/doc/aas-tools

# $(call for_installed,ACTION) calls ACTION with a folder, a mode and the files that belong there.
define for_installed
$(call $1,$(BINDIR),755,$(BINARIES))
$(call $1,$(MANDIR)/man1,644,$(filter %.1,$(MAN_PAGES)))
$(call $1,$(MANDIR)/man5,644,$(filter %.5,$(MAN_PAGES)))
$(call $1,$(MANDIR)/man7,644,$(filter %.7,$(MAN_PAGES)))
$(call $1,$(BASHDIR),644,$(wildcard completions/bash/*))
$(call $1,$(ZSHDIR),644,$(wildcard completions/zsh/*))
$(call $1,$(FISHDIR),644,$(wildcard completions/fish/*))
$(call $1,$(OWNDIR)/opcua,644,$(filter $(TRANSPORT)/%,$(SOURCE_FILES)))
$(call $1,$(DOCDIR),644,README.md LICENSE)
endef
copy_files = $(if $3,install -D -m $2 -t '$(DESTDIR)$1' $3)
remove_files = $(if $3,rm -f $(foreach name,$(notdir $3),'$(DESTDIR)$1/$(name)'))

install: all
	$(call for_installed,copy_files)
	install -d '$(DESTDIR)$(OWNDIR)'
	cp -R samples '$(DESTDIR)$(OWNDIR)'
	chmod -R u=rwX,go=rX '$(DESTDIR)$(OWNDIR)'

uninstall:
	$(call for_installed,remove_files)
	rm -rf '$(DESTDIR)$(OWNDIR)' '$(DESTDIR)$(DOCDIR)'

deb: all have-deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install DESTDIR='$(abspath $(BUILD))/deb/debian/aas-tools' PREFIX=/usr \
		ZSHDIR=/usr/share/zsh/vendor-completions
	@.make/deb.sh $(VERSION) $(BUILD)/deb $(BUILD)

DIST_FILES = Makefile README.md LICENSE .clang-format .clang-tidy .gitattributes .gitignore $(SOURCE_FILES)
TAR_FLAGS = --sort name --owner 0 --group 0 --numeric-owner --mode u=rwX,go=rX \
	$(if $(SOURCE_DATE_EPOCH),--mtime @$(SOURCE_DATE_EPOCH))

dist:
	@mkdir -p $(BUILD)
	@tar -c -z -f $(BUILD)/aas-tools-$(VERSION).tar.gz --transform 's,^,aas-tools-$(VERSION)/,S' \
		$(TAR_FLAGS) $(DIST_FILES)
	@echo $(BUILD)/aas-tools-$(VERSION).tar.gz

.PHONY: install uninstall deb dist

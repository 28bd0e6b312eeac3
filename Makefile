# make              build the tools into build/bin
# make demo         run the main jobs on samples/
# make demo-plc     run a recipe and a bidding round on a simulated PLC; this needs Node.js
# make demo-mtp     let simulated modules win an order and run as a line; this needs Node.js too
# make check        run the tests; TESTS=tests/cli/cli.bats picks some
# make sanitize     the same under AddressSanitizer and UBSan, built in build/sanitized
# make coverage     the same with a count of the lines run in lib/; details in build/coverage
# make bench        measure the tools beside their baselines; PARTS=validation picks some
# make fuzz         fuzz each parser for FUZZ_SECONDS=300 of CPU time; FUZZ_TARGETS='json xml' picks some
# make lint         run the linters; FILES='cmd/aas-validate.c' picks files. `make format` mends layout
# make musl         compile against the headers of musl
# make completions  write completions/ from each tool's --help
# make deps GOAL    first install the Debian packages that GOAL needs; alone, those of demo and check
# make install, uninstall (PREFIX, DESTDIR), deb, portable, dist, clean
#
# Sources, tests and man pages are found by their folders, so a new one needs no line here.

VERSION = 0.1.0
BUILD = build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# The Debian packages of each goal, as PACKAGE or PACKAGE=SIGN. The sign shows on any system that the
# package is there: a command (by default the package's name), a header, a /path or a pkg-config file.
# Every tool can link the libraries that the build finds by their .pc files.
PACKAGES_build = $(COMPILER)=$(firstword $(CC)) libc6-dev=stdio.h pkgconf=$(firstword $(PKG_CONFIG))
PACKAGES_build += libjansson-dev=jansson.pc libxml2-dev=libxml-2.0.pc libzip-dev=libzip.pc
PACKAGES_build += libmosquitto-dev=libmosquitto.pc libssl-dev=openssl.pc libpcre2-dev=libpcre2-8.pc
PACKAGES_build += libxmlsec1-dev=xmlsec1-openssl.pc zlib1g-dev=zlib.pc libcurl4-openssl-dev=libcurl.pc
PACKAGES_demo = jq mosquitto
PACKAGES_demo-plc = $(PACKAGES_demo) nodejs=node npm
PACKAGES_demo-mtp = $(PACKAGES_demo-plc)
PACKAGES_deb = dpkg-dev=dpkg-shlibdeps
PACKAGES_portable = dpkg=dpkg-query
PACKAGES_musl = musl-tools=musl-gcc
PACKAGES_check = $(PACKAGES_demo) $(PACKAGES_deb) bats mandoc zsh fish bsdutils=script procps=ps
PACKAGES_check += libxml2-utils=xmllint zip unzip python3 git
PACKAGES_check += mosquitto-clients=mosquitto_sub openssl strace
PACKAGES_check += nodejs=node npm locales=/usr/share/i18n/locales/de_DE
PACKAGES_check += libapache-poi-java=/usr/share/java/poi-ooxml.jar
PYTHON_MODULES = /usr/lib/python3/dist-packages
PACKAGES_check += python3-sarif-python-om=$(PYTHON_MODULES)/sarif_om python3-pyte=$(PYTHON_MODULES)/pyte
PACKAGES_check += python3-junitparser=$(PYTHON_MODULES)/junitparser
PACKAGES_check += python3-yaml=$(PYTHON_MODULES)/yaml util-linux=setpriv
PACKAGES_check += python3-xlsxwriter=$(PYTHON_MODULES)/xlsxwriter python3-openpyxl=$(PYTHON_MODULES)/openpyxl
PACKAGES_check += xmlsec1 default-jdk-headless=javac binutils=readelf time=/usr/bin/time chromium
PACKAGES_sanitize = $(PACKAGES_check)
PACKAGES_coverage = $(PACKAGES_check) gcc gcovr
PACKAGES_bench = $(PACKAGES_demo) mosquitto-clients=mosquitto_sub libxml2-utils=xmllint zip unzip openssl
PACKAGES_bench += nodejs=node npm python3 time=/usr/bin/time binutils=readelf $(YAJL)
YAJL = libyajl-dev=yajl/yajl_parse.h
PACKAGES_fuzz = clang libclang-rt-14-dev=/usr/lib/clang/14/include/fuzzer llvm-14=llvm-symbolizer-14
PACKAGES_fuzz += jq zip openssl python3
PACKAGES_format = clang-format
PACKAGES_lint = $(PACKAGES_format) gcc clang clang-tidy shellcheck mandoc $(YAJL)

# The folders whose npm packages a goal needs. The build and the demo need none.
NPM_demo-plc = $(TRANSPORT)
NPM_demo-mtp = $(TRANSPORT)
NPM_check = tests/oracles $(TRANSPORT)
NPM_bench = $(NPM_check)
NPM_sanitize = $(NPM_check)
NPM_coverage = $(NPM_check)

TOOLS = $(patsubst cmd/%.c,%,$(sort $(wildcard cmd/*.c)))
BINARIES = $(TOOLS:%=$(BUILD)/bin/%)
# The tools look for their OPC UA transport in ../share, from where they stand themselves.
TRANSPORT = lib/plant/opcua/node
TRANSPORT_LINK = $(BUILD)/share/aas-tools/opcua
RULES_PAGE = $(BUILD)/man/aas-rules.7
MAN_PAGES = $(sort $(wildcard man/*.[1-8])) $(RULES_PAGE)
SOURCE_FOLDERS = .ci .make cmd lib man completions samples tests
SOURCE_FILES := $(sort $(shell find $(wildcard $(SOURCE_FOLDERS)) -name node_modules -prune -o ! -type d -print))

all: $(BINARIES) $(RULES_PAGE) $(TRANSPORT_LINK)

include .make/packages.mk .make/compile.mk .make/check.mk .make/lint.mk .make/install.mk
include .make/bench.mk .make/fuzz.mk .make/portable.mk .make/musl.mk

demo: all have-demo
	@PATH='$(abspath $(BUILD))/bin':"$$PATH" samples/demo/all.sh

demo-plc demo-mtp: demo-%: all have-demo-%
	@PATH='$(abspath $(BUILD))/bin':"$$PATH" samples/demo/$*.sh

$(TRANSPORT_LINK):
	@mkdir -p $(@D)
	@ln -sfnr $(TRANSPORT) $@

completions: all
	.make/completions.sh completions $(BINARIES)

clean:
	rm -rf $(BUILD)

.PHONY: all demo demo-plc demo-mtp completions clean
.DELETE_ON_ERROR:
MAKEFLAGS += --no-builtin-rules

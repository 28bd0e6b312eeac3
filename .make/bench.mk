# The benchmarks, and the small programs that are their baselines.

PARSERS = $(BUILD)/bench/bare-parse $(BUILD)/bench/jansson-load

$(PARSERS): $(BUILD)/bench/%: tests/bench/%.c $(BUILD)/flags | have-bench
	@mkdir -p $(@D)
	$(call show,CC,$<) $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $< $(ALL_LDLIBS) -lyajl

$(BUILD)/bench/empty: tests/bench/empty.c $(BUILD)/bin/aas-validate | have-bench
	@mkdir -p $(@D)
	$(call show,CC,$<) $(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) -o $@ $< -Wl,--no-as-needed \
		$$(LC_ALL=C readelf -d $(BUILD)/bin/aas-validate | sed -n 's/.*(NEEDED).*\[\(lib.*\)\]/-l:\1/p')

bench: all $(PARSERS) $(BUILD)/bench/empty
	@BUILD='$(abspath $(BUILD))' tests/bench/all.sh $(PARTS)

.PHONY: bench

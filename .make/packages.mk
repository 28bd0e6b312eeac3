# `make deps` installs packages. Every other goal only looks for them, through have-GOAL.

PACKAGE_GOALS = build demo demo-plc demo-mtp deb portable musl check sanitize coverage fuzz format lint bench
OTHER_GOALS = $(or $(filter-out deps,$(MAKECMDGOALS)),check)
PACKAGES = CC='$(CC)' PKG_CONFIG='$(PKG_CONFIG)' .make/packages.sh

deps:
	@$(PACKAGES) install $(foreach goal,build $(OTHER_GOALS),$(PACKAGES_$(goal)))
	@for folder in $(sort $(foreach goal,$(OTHER_GOALS),$(NPM_$(goal)))); do \
		[ "$$folder/node_modules/.package-lock.json" -nt "$$folder/package-lock.json" ] || \
			(cd "$$folder" && npm ci --ignore-scripts --no-audit --no-fund) || exit 1; \
	done

# With deps among the goals these wait for it, and so does all that needs a package, also under -j.
$(PACKAGE_GOALS:%=have-%): have-%: $(filter deps,$(MAKECMDGOALS))
	@GOAL=$(patsubst build,all,$*) $(PACKAGES) require $(PACKAGES_$*)

.PHONY: deps $(PACKAGE_GOALS:%=have-%)

systemdsystemunit_DATA = systemd/oledd.service systemd/oledd.socket \
	systemd/oledd@.service systemd/oledd@.socket systemd/oledd-status.service
dist_sysusers_DATA = systemd/sysusers.d/oledd.conf systemd/sysusers.d/oledd-status.conf
dist_udevrules_DATA = systemd/60-oledd.rules
EXTRA_DIST += systemd/service.in systemd/socket.in
CLEANFILES += $(systemdsystemunit_DATA)

# The plain unit and the template come from one source, so that their sandboxes cannot drift apart.
PLAIN_UNIT = -e 's|@UNIT[@]|oledd|' -e 's|@NAME[@]|oledd|' -e 's|@FOR[@]||' -e 's|@CONFIG[@]||'
TEMPLATE_UNIT = -e 's|@UNIT[@]|oledd@%i|' -e 's|@NAME[@]|%i|' -e 's|@FOR[@]| for panel %i|' \
	-e 's|@CONFIG[@]| --config $(sysconfdir)/oledd/%i.conf|'

systemd/oledd.service: systemd/service.in Makefile
	$(FILL_IN) $(PLAIN_UNIT) $(srcdir)/systemd/service.in >$@
systemd/oledd@.service: systemd/service.in Makefile
	$(FILL_IN) $(TEMPLATE_UNIT) $(srcdir)/systemd/service.in >$@
systemd/oledd.socket: systemd/socket.in Makefile
	$(FILL_IN) $(PLAIN_UNIT) $(srcdir)/systemd/socket.in >$@
systemd/oledd@.socket: systemd/socket.in Makefile
	$(FILL_IN) $(TEMPLATE_UNIT) $(srcdir)/systemd/socket.in >$@

# In a client's unit, the line SANDBOX stands for the sandbox that they all share.
EXTRA_DIST += systemd/client-sandbox.in systemd/status.service.in
CLIENT_UNIT = -e '/^@SANDBOX[@]$$/{' -e 'r $(srcdir)/systemd/client-sandbox.in' -e d -e '}'

systemd/oledd-status.service: systemd/status.service.in systemd/client-sandbox.in Makefile
	$(FILL_IN) $(CLIENT_UNIT) $(srcdir)/systemd/status.service.in >$@

# A config is the administrator's: an existing one is not replaced, nor an edited one removed.
CONFIGS = systemd/oledd.conf systemd/status.conf
EXTRA_DIST += $(CONFIGS)
INSTALLED_CONFIG = $(DESTDIR)$(sysconfdir)/oledd/$$(basename $$config)

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(sysconfdir)/oledd"
	for config in $(CONFIGS); do \
		test -e "$(INSTALLED_CONFIG)" || test -L "$(INSTALLED_CONFIG)" || \
			$(INSTALL_DATA) $(srcdir)/$$config "$(INSTALLED_CONFIG)" || exit; \
	done

uninstall-local:
	for config in $(CONFIGS); do \
		! cmp -s $(srcdir)/$$config "$(INSTALLED_CONFIG)" || rm -f "$(INSTALLED_CONFIG)"; \
	done

systemdsystemunit_DATA += systemd/oledd-web.service
dist_sysusers_DATA += systemd/sysusers.d/oledd-web.conf
CONFIGS += systemd/web.conf
EXTRA_DIST += systemd/web.service.in

systemd/oledd-web.service: systemd/web.service.in systemd/client-sandbox.in Makefile
	$(FILL_IN) $(CLIENT_UNIT) $(srcdir)/systemd/web.service.in >$@

systemdsystemunit_DATA += systemd/oledd-mqtt.service
dist_sysusers_DATA += systemd/sysusers.d/oledd-mqtt.conf
EXTRA_DIST += systemd/mqtt.service.in
CONFIGS += systemd/mqtt.conf

systemd/oledd-mqtt.service: systemd/mqtt.service.in systemd/client-sandbox.in Makefile
	$(FILL_IN) $(CLIENT_UNIT) $(srcdir)/systemd/mqtt.service.in >$@

systemdsystemunit_DATA += systemd/oledd-lcdproc.service
dist_sysusers_DATA += systemd/sysusers.d/oledd-lcdproc.conf
CONFIGS += systemd/lcdproc.conf
EXTRA_DIST += systemd/lcdproc.service.in

systemd/oledd-lcdproc.service: systemd/lcdproc.service.in systemd/client-sandbox.in Makefile
	$(FILL_IN) $(CLIENT_UNIT) $(srcdir)/systemd/lcdproc.service.in >$@

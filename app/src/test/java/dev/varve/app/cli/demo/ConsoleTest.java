package dev.varve.app.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.HeadlessBrowser;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.RolloutOptions;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The console in Chromium, on the demo's data. With {@code -Dvarve.screenshots=DIR} it also saves a
 * picture of each page.
 */
class ConsoleTest {
  private static final String HTML = "<img src=x onerror=\"window.ran=1\"></td>&amp;";
  private static final List<String> PAGES =
      List.of(
          "tables",
          "timeline?table=customers",
          "rows?table=customers",
          "pending",
          "readings",
          "ledger",
          "fleet",
          "tenants",
          "audit");

  private static InProcessHttpService service;
  private static HeadlessBrowser browser;

  @TempDir static Path home;

  /** Called by the first test: Maven does not report a skip in a {@code @BeforeAll} method. */
  private static void start() throws IOException {
    browser = HeadlessBrowser.start(home.resolve("profile"));
    DemoClock clock = new DemoClock();
    service = new InProcessHttpService(home, null, clock);
    new DemoScenario(service.varve, clock).populate();
    browser.emulate(1360, 850, "light");
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
      service.close();
    }
  }

  @BeforeEach
  void signIn() throws IOException {
    if (browser == null) {
      start();
    }
    signIn(DemoScenario.TENANT);
    browser.complaints();
  }

  private static void signIn(String tenant) {
    browser.open(
        service.server.httpUrl()
            + "/#token="
            + service.token(tenant, Scope.all(false))
            + "&token="
            + service.token(null, Scope.all(true)));
  }

  private static void open(String page) {
    browser.run("location.hash = arguments[0]", "#/" + page);
    browser.await("true");
  }

  @Test
  void everyPageLoadsWithoutAComplaint() throws IOException {
    String folder = System.getProperty("varve.screenshots");
    assertThat(browser.run("return location.hash")).isEqualTo("#/");
    for (String page : PAGES) {
      open(page);
      assertThat(browser.texts("[role=alert], .empty")).as(page).isEmpty();
      for (String scheme : folder == null ? List.<String>of() : List.of("dark", "light")) {
        browser.emulate(1360, 850, scheme);
        browser.screenshot(Path.of(folder, page.replaceAll("\\?.*", "") + "-" + scheme + ".png"));
      }
    }
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void theTimelineMarksARollbackAndComparesAnyTwoGenerations() {
    open("timeline?table=customers");
    assertThat(browser.texts("#generation-5").get(0)).contains("rollback to 3", "on-call");

    browser.type("#generation-4", HeadlessBrowser.ENTER);
    assertThat(browser.texts("ins b")).containsExactly("segment");
    assertThat(browser.run("return document.activeElement.id")).isEqualTo("generation-4");

    open("timeline?table=customers&from=1&to=3");
    assertThat(browser.texts("del b")).containsExactly("email");
    assertThat(browser.texts("ins b")).containsExactly("contact", "credit");
    assertThat(browser.texts(".changes span")).contains("rename column email to contact");
  }

  @Test
  void rowsAreFilteredOrderedAndPagedByKeyboard() {
    open("rows?table=orders");
    browser.type(".more button", HeadlessBrowser.ENTER);
    browser.await("document.querySelectorAll('tbody tr').length === 100");

    browser.type("#test", "<");
    browser.type("#value", "1004" + HeadlessBrowser.ENTER);
    assertThat(browser.texts("td:first-child")).containsExactly("1001", "1002", "1003");
    browser.type("#order-0", HeadlessBrowser.ENTER);
    browser.type("#order-0", HeadlessBrowser.ENTER);
    assertThat(browser.texts("td:first-child")).containsExactly("1003", "1002", "1001");

    open(
        "rows?table=customers&column=active&test=eq&value=false&column=contact&test=not_null&value=");
    assertThat(browser.texts("tbody tr"))
        .isNotEmpty()
        .allMatch(row -> row.contains("false") && row.contains("@"));
    open("rows?table=orders&column=id&test=eq&value=many");
    assertThat(browser.texts("[role=alert]").get(0)).contains("Cannot ", "many");
  }

  @Test
  void theRowsOfAFilterAreDownloadedAsCsv() {
    open("rows?table=orders&column=id&test=lt&value=1004&order=id&desc=1");
    browser.run(
        """
        const create = URL.createObjectURL;
        URL.createObjectURL = (blob) => (blob.text().then((text) => (window.csv = text)), create(blob));
        HTMLAnchorElement.prototype.click = function () {
          window.saved = this.download;
          delete HTMLAnchorElement.prototype.click;
        };""");
    browser.type("#download", HeadlessBrowser.ENTER);
    browser.await("window.csv");

    assertThat(browser.run("return window.saved")).isEqualTo("orders.csv");
    assertThat(
            browser.run("return window.csv").toString().lines().map(line -> line.split(",", 2)[0]))
        .containsExactly("id", "1003", "1002", "1001");
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void aRowsHistoryMarksTheValuesThatChanged() throws IOException {
    Tenant tenant = service.varve.as("ann").tenant(service.varve.tenants().create("past").name());
    tenant
        .catalog()
        .ensure(
            TableSchema.builder("people")
                .column("id", ColumnType.TEXT)
                .column("city", ColumnType.TEXT)
                .column("visits", ColumnType.INT32)
                .primaryKey("id")
                .audit(AuditLevel.VERSIONS)
                .build());
    Row row = Row.of("id", "a/b&c").with("city", "Oslo").with("visits", 1);
    tenant.table("people").put(row);
    tenant.table("people").put(row.with("city", HTML));
    signIn(tenant.name());

    open("rows?table=people");
    browser.type("td:last-child a", HeadlessBrowser.ENTER);
    browser.await("document.querySelector('.version')");
    assertThat(browser.texts("tbody tr:last-child del")).containsExactly("Oslo");
    assertThat(browser.texts("tbody tr:last-child ins")).containsExactly(HTML);

    tenant.table("people").delete("a/b&c");
    open("history?table=people");
    browser.type("#key-0", "a/b&c" + HeadlessBrowser.ENTER);
    browser.await("document.querySelectorAll('.version').length === 3");
    assertThat(browser.texts("tbody tr:last-child del")).containsExactly("a/b&c", HTML, "1");
    assertThat(browser.complaints()).isEmpty();
    String folder = System.getProperty("varve.screenshots");
    for (int width : folder == null ? List.<Integer>of() : List.of(390, 1360)) {
      browser.emulate(width, 850, "light");
      browser.screenshot(Path.of(folder, "history-" + width + ".png"));
    }
    service.varve.tenants().delete(tenant.name());
  }

  @Test
  void theLedgerVerifiesAndTheChartMarksEachVerdict() {
    Tenant tenant = service.varve.tenant(DemoScenario.TENANT);
    open("ledger");
    browser.type("#verify", HeadlessBrowser.ENTER);
    browser.await("document.querySelector('.notice.good, .notice.bad')");
    assertThat(browser.texts(".notice").get(0))
        .contains("intact", tenant.ledger().size() + " entries verified");

    open("readings?subject=boiler");
    long flagged =
        tenant
            .telemetry()
            .verdicts(VerdictQuery.all().subject("boiler").verdicts(Set.of(Verdict.FLAG)))
            .count();
    assertThat(browser.texts(".chart .mark.bad")).isNotEmpty().hasSize((int) flagged);
    browser.type(".chart svg", HeadlessBrowser.LEFT);
    assertThat(browser.texts("figcaption").get(0)).contains(" C at ", "clear");
  }

  @Test
  void theFleetShowsStragglersAndBackfillsAndTheQueueItsReasons() {
    open("fleet");
    assertThat(browser.texts("tbody .name")).containsExactly("gneiss", "loess");
    assertThat(browser.texts("tbody td:last-child")).containsExactly("1,000", "0");
    assertThat(browser.texts(".spread li"))
        .anyMatch(line -> line.endsWith("2 tenantsquartz, tarn"));
    open("pending");
    assertThat(browser.texts(".reason"))
        .anyMatch(reason -> reason.startsWith("missing column") && reason.contains("gift_note"));
  }

  @Test
  void theFleetPageFollowsARolloutAndGroupsItsFailures() throws IOException {
    TableSchema first =
        TableSchema.builder("users")
            .version(1)
            .column("id", ColumnType.TEXT)
            .column("email", ColumnType.TEXT)
            .primaryKey("id")
            .build();
    TableSchema unique =
        first.toBuilder().version(2).index(Index.of("by_email", List.of("email")).unique()).build();
    try (InProcessHttpService own =
        new InProcessHttpService(
            Files.createDirectory(home.resolve("rollout")), null, new DemoClock())) {
      Fleet fleet = own.varve.as(HTML).fleet();
      List.of("acme", "birch", "cedar").forEach(own.varve.tenants()::create);
      fleet.rollOut(first);
      Row row = Row.of("id", "1").with("email", "secret");
      own.varve.tenant("birch").table("users").putAll(List.of(row, row.with("id", "2")));
      fleet.startRollout(
          unique,
          RolloutOptions.defaults().waves(List.of(50, 100)).maxFailures(1).newTenants(true));
      fleet.awaitRollout("users");

      browser.open(own.server.httpUrl() + "/#token=" + own.token(null, Scope.all(true)));
      open("fleet");
      assertThat(browser.texts(".rollout").get(0))
          .contains("stopped", "2 of 4 tenants · 1 failed", "new tenants get this table", HTML)
          .contains("rows do not fit: 1 tenant (birch)")
          .doesNotContain("secret");
      String folder = System.getProperty("varve.screenshots");
      for (int width : folder == null ? List.<Integer>of() : List.of(390, 1360)) {
        browser.emulate(width, 850, "light");
        browser.screenshot(Path.of(folder, "rollout-" + width + ".png"));
      }

      own.varve.tenant("birch").table("users").delete("2");
      fleet.resumeRollout("users");
      fleet.awaitRollout("users");
      browser.await("document.querySelector('.rollout h3').textContent.includes('finished')");
      assertThat(browser.texts(".rollout").get(0))
          .contains("4 of 4 tenants")
          .doesNotContain("failed");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void theLedgerIsFilteredAndTenantsAreSearched() {
    open("ledger");
    browser.type("#type", "table changed");
    browser.type("#table", "customers");
    browser.type("#actor", "on-call" + HeadlessBrowser.ENTER);
    assertThat(browser.texts("tbody tr")).singleElement().asString().contains("generation 5");

    open("ledger?since=2001-01-01T00:00&until=2001-01-02T00:00");
    assertThat(browser.texts(".empty h2")).containsExactly("No entry matches");
    open("audit?type=nonsense");
    assertThat(browser.texts("[role=alert]").get(0)).contains("is not a type of entry");

    open("tenants");
    browser.type("#search", "SS" + HeadlessBrowser.ENTER);
    assertThat(browser.texts("tbody .name")).containsExactly("gneiss", "loess");
  }

  @Test
  void ledgersAndPendingEventsFitAPhone() throws IOException {
    String folder = System.getProperty("varve.screenshots");
    browser.emulate(375, 1500, "light");
    try {
      for (String page : List.of("ledger", "audit", "pending")) {
        open(page);
        if (folder != null) {
          browser.screenshot(Path.of(folder, page + "-phone.png"));
        }
        assertThat(
                browser.run(
                    """
                    const cells = [...document.querySelectorAll('td > div')].map(cell => cell.getBoundingClientRect());
                    return cells.length > 0 && cells.every(box => box.width >= 180 && box.right <= 375)
                    """))
            .as("every value on %s has room, and needs no scrolling", page)
            .isEqualTo(true);
      }
    } finally {
      browser.emulate(1360, 850, "light");
    }
  }

  @Test
  void aNewTenantIsToldWhatToDoNext() {
    service.varve.tenants().create("new");
    signIn("new");
    for (String page : List.of("tables", "pending", "readings")) {
      open(page);
      assertThat(browser.texts(".empty pre"))
          .as(page)
          .singleElement()
          .asString()
          .startsWith("varve ");
    }
  }

  @Test
  void aBadTokenIsRefusedAndAGoodOneSignsIn() throws IOException {
    browser.type("[aria-label='Sign out']", HeadlessBrowser.ENTER);
    browser.type("input", "a.b.c" + HeadlessBrowser.ENTER);
    browser.await("document.querySelector('[role=alert]')");
    assertThat(browser.texts("[role=alert]").get(0)).contains("not a signed JWT");
    if (System.getProperty("varve.screenshots") != null) {
      browser.screenshot(Path.of(System.getProperty("varve.screenshots"), "sign-in.png"));
    }

    browser.run("document.querySelector('input').value = ''");
    browser.type("input", service.token(null, Scope.all(true)) + HeadlessBrowser.ENTER);
    browser.await("document.querySelector('.side')");
    assertThat(browser.texts("h1")).containsExactly("Fleet");
  }

  @Test
  void htmlInNamesNotesAndValuesStaysTextOnEveryPage() {
    service.varve.as(HTML).tenants().create("markup");
    Tenant tenant = service.varve.as(HTML).tenant("markup");
    TableSchema first =
        TableSchema.builder(HTML).column(HTML, ColumnType.parse("text")).primaryKey(HTML).build();
    tenant.catalog().ensure(first, EnsureOptions.defaults().note(HTML));
    tenant.table(HTML).put(Row.of(HTML, HTML));
    Column added = Column.of("2" + HTML, ColumnType.parse("text")).withDefault(HTML);
    tenant
        .catalog()
        .ensure(first.toBuilder().column(added).build(), EnsureOptions.defaults().note(HTML));
    tenant.events().apply(Event.insert(HTML, HTML, Row.of(HTML, HTML).with("3" + HTML, HTML)));
    tenant
        .telemetry()
        .ingest(
            TelemetryRecord.of(
                HTML, Instant.now(), HTML, Map.of(HTML, Map.of("value", 1, "unit", HTML))));
    signIn("markup");

    for (String page : PAGES) {
      open(page.replace("customers", URLEncoder.encode(HTML, StandardCharsets.UTF_8)));
      browser.run("document.querySelectorAll('details').forEach(node => node.open = true)");
      browser.await("true");
      assertThat(browser.texts("main").get(0)).as(page).contains(HTML);
      assertThat(browser.texts("main img, [role=alert]")).as(page).isEmpty();
      assertThat(browser.run("return window.ran")).isNull();
    }
    assertThat(browser.complaints()).isEmpty();
    assertThat(
            browser.run(
                "try { document.body.innerHTML = '<b>'; } catch (refusal) { return refusal.name; }"))
        .isEqualTo("TypeError");
  }
}

package dev.varve.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.json.JsonText;
import dev.varve.testservers.TestPrerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Headless Chromium, driven through the few WebDriver calls that the tests need. */
public final class HeadlessBrowser implements AutoCloseable {
  public static final String TAB = "\uE004";
  public static final String ENTER = "\uE007";
  public static final String LEFT = "\uE012";

  private static final Pattern PORT = Pattern.compile("started successfully on port (\\d+)");

  /** Resolves once the page has dealt with what was just done, and the condition holds. */
  private static final String UNTIL =
      """
      return new Promise(done => { const look = () =>
        document.body?.getAttribute('aria-busy') === 'false' && (%s) ? done() : setTimeout(look, 20);
        setTimeout(look, 50); })""";

  private final Process driver;
  private final TestHttpClient http;
  private String session = "";

  private HeadlessBrowser(Process driver) {
    this.driver = driver;
    Matcher port =
        driver
            .inputReader(UTF_8)
            .lines()
            .map(PORT::matcher)
            .filter(Matcher::find)
            .findFirst()
            .orElseThrow();
    http = new TestHttpClient("http://127.0.0.1:" + port.group(1) + "/session", null);
  }

  /** Skips the test on a machine without Chromium and its driver. */
  public static HeadlessBrowser start(Path profile) throws IOException {
    Path chromium =
        TestPrerequisite.BROWSER.program("chromium", "chromium-browser", "google-chrome");
    Path driver = TestPrerequisite.BROWSER.program("chromedriver");
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--hide-scrollbars",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    HeadlessBrowser browser =
        new HeadlessBrowser(
            new ProcessBuilder(driver.toString(), "--port=0").redirectErrorStream(true).start());
    try {
      Map<String, ?> wanted =
          Map.of(
              "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
              "goog:loggingPrefs", Map.of("browser", "SEVERE"),
              "timeouts", Map.of("script", 60_000));
      browser.session =
          "/"
              + ((Map<?, ?>)
                      browser.post("", Map.of("capabilities", Map.of("alwaysMatch", wanted))))
                  .get("sessionId");
      return browser;
    } catch (RuntimeException | AssertionError e) {
      browser.driver.destroy();
      throw e;
    }
  }

  public void open(String url) {
    post("/url", Map.of("url", "about:blank"));
    post("/url", Map.of("url", url));
    await("true");
  }

  public void await(String condition) {
    run(UNTIL.formatted(condition));
  }

  public Object run(String script, Object... arguments) {
    return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
  }

  /** The text of each element that a selector finds. */
  @SuppressWarnings("unchecked")
  public List<String> texts(String selector) {
    return (List<String>)
        run(
            "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)",
            selector);
  }

  /** Sends keys to an element, which takes the focus. */
  public void type(String selector, String keys) {
    Map<?, ?> element =
        (Map<?, ?>) post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + element.values().iterator().next() + "/value", Map.of("text", keys));
    await("true");
  }

  /** The errors and policy violations since the last call. */
  public List<String> complaints() {
    return ((List<?>) post("/se/log", Map.of("type", "browser")))
        .stream().map(String::valueOf).toList();
  }

  public void emulate(int width, int height, String scheme) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1.5, "mobile", false));
    devTools(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  public void screenshot(Path file) throws IOException {
    Files.write(
        file,
        Base64.getDecoder().decode((String) http.get(session + "/screenshot").json().get("value")));
  }

  private void devTools(String command, Map<String, ?> parameters) {
    post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  private Object post(String path, Map<String, ?> body) {
    TestHttpClient.Reply reply = http.send("POST", session + path, JsonText.of(body));
    assertThat(reply.status()).as("%s %s: %s", path, body, reply.body()).isEqualTo(200);
    return reply.json().get("value");
  }

  @Override
  public void close() {
    try {
      http.send("DELETE", session, "");
    } finally {
      driver.descendants().forEach(ProcessHandle::destroy);
      driver.destroy();
    }
  }
}

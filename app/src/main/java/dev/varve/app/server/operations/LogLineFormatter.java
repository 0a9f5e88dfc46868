package dev.varve.app.server.operations;

import dev.varve.app.json.JsonMap;
import dev.varve.app.json.JsonText;
import dev.varve.ports.store.StoreUrl;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a log record as one line of text or JSON. An exception shows as its class and its stack,
 * never its message, which may quote whatever was being read.
 */
final class LogLineFormatter extends Formatter {
  private static final int FRAMES = 12;
  private static final int CAUSES = 5;
  private static final Pattern JWT = Pattern.compile("eyJ[\\w-]*+(\\.[\\w-]*+){2}");

  /** Libraries put a request's target or an exception's words after a colon or a slash. */
  private static final Pattern DETAIL = Pattern.compile("(?s)(: | ?\\[?/).*");

  private final boolean json;

  LogLineFormatter(boolean json) {
    this.json = json;
  }

  @Override
  public String format(LogRecord record) {
    String logger = String.valueOf(record.getLoggerName());
    String said = String.valueOf(formatMessage(record));
    String message = logger.startsWith("dev.varve") ? said : DETAIL.matcher(said).replaceFirst("");
    message = StoreUrl.redact(JWT.matcher(message).replaceAll("<token>"));
    Instant time = record.getInstant().truncatedTo(ChronoUnit.MILLIS);
    JsonMap line = new JsonMap();
    if (json) {
      line.with("time", time).with("level", record.getLevel().getName()).with("message", message);
    }
    line.with("logger", logger);
    Object[] parameters = record.getParameters();
    if (parameters != null && parameters.length == 1 && parameters[0] instanceof JsonMap fields) {
      fields.members().forEach(line::with);
    }
    if (record.getThrown() != null) {
      line.with("stack", stack(record.getThrown()));
    }
    if (json) {
      return JsonText.of(line) + "\n";
    }
    StringBuilder text = new StringBuilder(time + " " + record.getLevel() + " ");
    message.chars().forEach(c -> text.append(JsonText.steersTerminal((char) c) ? ' ' : (char) c));
    line.members()
        .forEach(
            (name, value) -> text.append(' ').append(name).append('=').append(JsonText.of(value)));
    return text.append('\n').toString();
  }

  private static List<String> stack(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(CAUSES)
        .flatMap(
            cause ->
                Stream.concat(
                    Stream.of(cause.getClass().getName()),
                    Stream.of(cause.getStackTrace()).limit(FRAMES).map(frame -> "at " + frame)))
        .toList();
  }
}

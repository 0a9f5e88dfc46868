package dev.varve.app.server.operations;

import dev.varve.app.json.JsonMap;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.io.OutputStream;
import java.io.UnsupportedEncodingException;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Configures and writes the log of a command that runs a server. */
public final class ServiceLog {
  private static final Logger SERVICE = Logger.getLogger("dev.varve.service");

  private ServiceLog() {}

  /**
   * Turns on warnings and errors, which other commands do without, and sends them to {@code to}.
   */
  public static void enable(OutputStream to, boolean json, boolean everyRequest, boolean debug) {
    Logger root = Logger.getLogger("");
    Stream.of(root.getHandlers()).forEach(root::removeHandler);
    root.addHandler(new FlushingHandler(to, new LogLineFormatter(json)));
    root.setLevel(debug ? Level.INFO : Level.WARNING);
    SERVICE.setLevel(Level.INFO);
    RequestTrace.REQUESTS.setLevel(everyRequest ? Level.INFO : Level.OFF);
  }

  /** Logs a step in the life of the service itself. */
  public static void note(String message) {
    SERVICE.info(message);
  }

  /**
   * Describes a failure for the log. Includes only an outage's message or the store's own, since
   * any other message may quote a row.
   */
  public static String describeFailure(RuntimeException failure) {
    if (failure instanceof VarveException own) {
      String storeSaid = FailureRedaction.storeCause(own).map(Throwable::getMessage).orElse("");
      String words =
          own.code() == ErrorCode.UNAVAILABLE
              ? own.getMessage()
              : "Its code is " + own.code().wireName() + ".";
      return words.contains(storeSaid) ? words : words + " " + storeSaid;
    }
    return "It threw " + failure.getClass().getName() + ".";
  }

  static void write(
      Logger log, Level level, String message, JsonMap fields, @Nullable Throwable thrown) {
    LogRecord record = new LogRecord(level, message);
    record.setLoggerName(log.getName());
    record.setParameters(new Object[] {fields});
    record.setThrown(thrown);
    log.log(record);
  }

  /** Writes each line at once, and leaves the stream open. */
  private static final class FlushingHandler extends StreamHandler {
    FlushingHandler(OutputStream to, LogLineFormatter format) {
      super(to, format);
      try {
        setEncoding("UTF-8");
      } catch (UnsupportedEncodingException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public synchronized void publish(LogRecord record) {
      super.publish(record);
      flush();
    }

    @Override
    public synchronized void close() {
      flush();
    }
  }
}

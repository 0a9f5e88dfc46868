package dev.varve.app.cli.output;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows a progress count or bar on a terminal once the work has taken a second, and erases it on
 * close.
 */
public final class ProgressMeter implements AutoCloseable {
  private static final long SHOW_AFTER_MILLIS = 1_000;
  private static final int REFRESH_MILLIS = 200;
  private static final int WIDTH = 79;

  private final @Nullable PrintStream terminal;
  private final @Nullable Timer timer;
  private final String task;
  private final String unit;
  private @Nullable ProgressBar bar;
  private long done;
  private long total = -1;
  private boolean closed;

  ProgressMeter(@Nullable PrintStream terminal, String task, String unit) {
    this.terminal = terminal;
    this.task = task;
    this.unit = unit;
    this.timer = terminal == null ? null : new Timer("varve-progress", true);
    if (timer != null) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          SHOW_AFTER_MILLIS);
    }
  }

  public static ProgressMeter hidden() {
    return new ProgressMeter(null, "", "");
  }

  /**
   * Sets the total amount of work. If it is set at the start, a bar is shown instead of a count.
   */
  public synchronized void total(long amount) {
    total = amount;
    if (bar != null) {
      bar.maxHint(amount);
    }
  }

  public synchronized void advance(long amount) {
    done += amount;
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  private synchronized void show() {
    if (closed) {
      return;
    }
    ProgressBarBuilder builder = new ProgressBarBuilder();
    if (total < 0) {
      builder.setRenderer(
          (state, width) -> count(state.getCurrent(), state.getElapsedAfterStart()));
    }
    bar =
        builder
            .setTaskName(task)
            .setUnit(" " + unit, 1)
            .setInitialMax(total)
            .startsFrom(done, Duration.ofMillis(SHOW_AFTER_MILLIS))
            .setStyle(ProgressBarStyle.ASCII)
            .hideEta()
            .continuousUpdate()
            .setUpdateIntervalMillis(REFRESH_MILLIS)
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  /** The text shown instead of a bar when the total is unknown. */
  private String count(long amount, Duration shownFor) {
    String counted = amount == 0 ? "" : ": " + HumanFormat.count(amount, unit, unit);
    return task + counted + " (" + shownFor.plusMillis(SHOW_AFTER_MILLIS).toSeconds() + " s)";
  }

  private void draw(String line) {
    requireNonNull(terminal).print(NoticePrinter.CLEAR_LINE + line);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (timer != null) {
      timer.cancel();
    }
    if (bar != null) {
      bar.close();
      draw("");
    }
  }
}

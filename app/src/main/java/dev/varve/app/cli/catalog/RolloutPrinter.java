package dev.varve.app.cli.catalog;

import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.RolloutResponse;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Rollout;
import dev.varve.error.spi.OptionSpelling;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** Prints a rollout's progress, its failures by cause, and what to do next. */
final class RolloutPrinter {
  private RolloutPrinter() {}

  /** As a result of its own: one object with {@code --json}. */
  static void print(ResultPrinter out, Rollout rollout) {
    if (out.isJson()) {
      out.json(RolloutResponse.of(rollout, OptionSpelling.COMMAND_LINE));
    }
    say(out, rollout);
  }

  /** For people; nothing with {@code --json}. */
  static void say(ResultPrinter out, Rollout rollout) {
    out.say(style(rollout), sentence(rollout));
    sayFailures(out, rollout);
    long stale = rollout.outcomes().getOrDefault(EnsureResult.Outcome.STALE, 0L);
    if (stale > 0) {
      out.say(
          TextStyle.WARNING,
          "Its schema was stale in "
              + HumanFormat.count(stale, "tenant", "tenants")
              + ", and changed nothing there.");
    }
    if (rollout.newTenants()) {
      out.say(TextStyle.PLAIN, "New tenants get this table.");
    }
    advice(rollout).ifPresent(advice -> out.say(TextStyle.PLAIN, advice));
  }

  static void sayFailures(ResultPrinter out, Rollout rollout) {
    for (Rollout.Failure failure : rollout.failures()) {
      String names =
          String.join(", ", failure.examples())
              + (failure.tenants() > failure.examples().size() ? ", ..." : "");
      out.say(
          TextStyle.BAD,
          "  %s: %s (%s)"
              .formatted(
                  failure.cause(),
                  HumanFormat.count(failure.tenants(), "tenant", "tenants"),
                  names));
      out.say(TextStyle.PLAIN, "    " + OptionSpelling.COMMAND_LINE.messageOf(failure.error()));
    }
  }

  static String sentence(Rollout rollout) {
    boolean finished = rollout.state() == Rollout.State.FINISHED;
    String wave =
        rollout.wave() == 0
            ? " at the canaries"
            : " in wave " + rollout.wave() + " of " + rollout.waves().size();
    return String.format(
        Locale.ROOT,
        "The rollout of %s is %s%s: %,d of %s visited (%d%%), %,d failed%s.",
        rollout.fingerprint(),
        JsonValues.word(rollout.state()),
        finished || (rollout.wave() > 0 && rollout.waves().size() == 1) ? "" : wave,
        rollout.visited(),
        HumanFormat.count(rollout.tenants(), "tenant", "tenants"),
        finished ? 100 : 100 * rollout.visited() / Math.max(1, rollout.tenants()),
        rollout.failed(),
        rollout.timeLeft().map(left -> ", about " + roughly(left) + " left").orElse(""));
  }

  private static String roughly(Duration time) {
    if (time.toMinutes() < 2) {
      return HumanFormat.count(time.toSeconds() + 1, "second", "seconds");
    }
    return time.toHours() < 2 ? time.toMinutes() + " minutes" : time.toHours() + " hours";
  }

  private static TextStyle style(Rollout rollout) {
    if (rollout.failed() > 0) {
      return TextStyle.BAD;
    }
    return rollout.state() == Rollout.State.FINISHED ? TextStyle.GOOD : TextStyle.WARNING;
  }

  static Optional<String> advice(Rollout rollout) {
    String resume = "`varve catalog fleet --table " + rollout.table() + " --resume`";
    return Optional.ofNullable(
        switch (rollout.state()) {
          case RUNNING ->
              rollout.workers() > 0
                  ? null
                  : "Nothing is working on it now. A running service takes it up; so does "
                      + resume
                      + ".";
          case PAUSED -> "Go on with " + resume + ".";
          case STOPPED -> "Mend those tenants, and go on with " + resume + ".";
          case FINISHED ->
              rollout.failed() == 0
                  ? null
                  : "Mend those tenants and roll it out again: it passes over the others.";
        });
  }
}

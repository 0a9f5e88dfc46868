package dev.varve.app.commands.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.error.internal.Errors;
import dev.varve.tenancy.Tenants;
import dev.varve.tenancy.internal.TenantNames;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve tenant delete}: deletes a tenant and all its data, after confirmation. */
@Command(
    description =
        "Delete a tenant with its tables, rows, telemetry and ledger. Run it again to resume.",
    footer = "varve tenant delete acme")
public final class TenantDelete implements Action {
  private static final int LONGEST_ANSWER = 200;

  @Parameters(paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Option(names = "--yes", description = "Do not ask for confirmation.")
  private boolean yes;

  @Override
  public Exit run(Invocation call) {
    Tenants tenants = call.varve().tenants();
    if (!yes) {
      confirm(call);
    }
    try (Progress progress = call.notices().progress("Deleting", "tenants")) {
      tenants.delete(name);
      progress.advance(1);
    }
    call.out()
        .result(
            Shape.of("tenant", name).with("deleted", true),
            Style.PLAIN,
            "Deleted tenant " + name + ".");
    return Exit.DONE;
  }

  private void confirm(Invocation call) {
    TenantNames.partition(name);
    call.notices()
        .note(
            "This deletes all the data of tenant "
                + name
                + ", and cannot be undone. Type its name to go on:");
    if (!answer(call.shell().in()).equals(name)) {
      throw Errors.invalid(
          "delete tenant " + name, "it was not confirmed", "Type its name, or pass --yes");
    }
  }

  private static String answer(InputStream in) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      for (int next = in.read();
          next >= 0 && next != '\n' && line.size() < LONGEST_ANSWER;
          next = in.read()) {
        line.write(next);
      }
    } catch (IOException closed) {
      return "";
    }
    return line.toString(UTF_8).strip();
  }
}

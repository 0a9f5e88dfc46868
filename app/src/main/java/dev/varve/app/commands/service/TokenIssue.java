package dev.varve.app.commands.service;

import dev.varve.app.access.Caller;
import dev.varve.app.access.Scope;
import dev.varve.app.access.Tokens;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.files.Spelling;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.error.internal.Errors;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code varve token issue}. */
@Command(
    description = "Print a token that lets its bearer use one tenant through the service.",
    footer = "varve token issue --tenant acme --subject ci --ttl 7d")
public final class TokenIssue implements Action {
  @Option(
      names = "--subject",
      paramLabel = "S",
      description = "Who the bearer is, in history and the ledger.")
  private @Nullable String subject;

  @Option(
      names = "--scope",
      paramLabel = "S",
      description = "Allow only this, such as records:read. Repeatable. Default: all.")
  private List<String> scopes = new ArrayList<>();

  @Option(names = "--ttl", paramLabel = "DURATION", description = "How long it lasts. Default: 1h.")
  private Duration life = Duration.ofHours(1);

  @Override
  public Exit run(Invocation call) {
    if (life.toSeconds() < 1) {
      throw Errors.invalid("issue a token", "--ttl is under a second", "Give one such as 1h");
    }
    Set<Scope> allowed =
        scopes.isEmpty()
            ? EnumSet.allOf(Scope.class)
            : scopes.stream().map(TokenIssue::scope).collect(Collectors.toSet());
    String tenant =
        call.localVarve("issue a token").tenants().describe(call.settings().tenant()).name();
    String token =
        Tokens.in(call.settings().home(), Clock.systemUTC())
            .issue(new Caller(tenant, subject, allowed), life);
    call.out().result(Shape.of("token", token).with("tenant", tenant), Style.PLAIN, token);
    return Exit.DONE;
  }

  private static Scope scope(String name) {
    List<String> known = Stream.of(Scope.values()).map(Scope::wireName).toList();
    return Scope.named(name)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "issue a token",
                    Errors.quote(name) + " is not a scope",
                    Spelling.remedy(name, known)));
  }
}

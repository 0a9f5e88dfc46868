package dev.varve.app.cli.service;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.ReservedSubjects;
import dev.varve.app.server.auth.Scope;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.tenancy.TenantInfo;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code varve token issue}: prints a token for one tenant or for an admin. */
@Command(
    description = "Print a token that lets its bearer use one tenant, or manage them all.",
    footer = {
      "varve token issue --tenant acme --subject ci --ttl 7d",
      "varve token issue --admin --scope metrics:read --subject prometheus --ttl 90d"
    })
public final class TokenIssueCommand implements CliCommand {
  private static final String WHAT = "issue a token";

  @Option(
      names = "--subject",
      paramLabel = "S",
      description = "Who the bearer is, in history and the ledger.")
  private @Nullable String subject;

  @Option(
      names = "--scope",
      paramLabel = "S",
      split = "[, ]+",
      splitSynopsisLabel = ",",
      description = "Allow only this, such as records:read. Repeatable. Default: all.")
  private List<String> scopes = new ArrayList<>();

  @Option(
      names = "--admin",
      description = "For managing tenants and reading fleet state and metrics. It reads no rows.")
  private boolean admin;

  @Option(names = "--ttl", paramLabel = "DURATION", description = "How long it lasts. Default: 1h.")
  private Duration ttl = Duration.ofHours(1);

  @Override
  public ExitStatus run(CommandContext call) {
    if (ttl.toSeconds() < 1) {
      throw Errors.invalid(WHAT, "--ttl is under a second", "Give one such as 1h");
    }
    Set<Scope> allowed =
        scopes.isEmpty()
            ? Scope.all(admin)
            : scopes.stream().map(this::scope).collect(Collectors.toSet());
    call.settings().refuseServer(WHAT);
    String tenant = null;
    Clock clock = Clock.systemUTC();
    if (!admin) {
      TenantInfo found = call.localVarve(WHAT).tenants().describe(call.settings().tenant());
      tenant = found.name();
      if (clock.instant().isBefore(found.createdAt())) {
        // The tenant was created by a clock that is ahead, and a token older than its tenant is
        // refused.
        clock = Clock.fixed(found.createdAt(), ZoneOffset.UTC);
      }
    }
    Caller caller = new Caller(tenant, subject, allowed);
    // Reject an invalid subject now, and not at each use of the token.
    LedgerActor.named(caller.actor());
    if (ReservedSubjects.contains(caller.actor())) {
      throw Errors.invalid(
          WHAT,
          Errors.quote(caller.actor()) + " is a name that Varve keeps for itself",
          "Give another --subject");
    }
    String token = LocalTokenIssuer.in(call.settings().home(), clock).issue(caller, ttl);
    call.out().result(new IssuedToken(token, tenant, caller.scopeNames()), TextStyle.PLAIN, token);
    return ExitStatus.DONE;
  }

  private Scope scope(String name) {
    List<String> known = Scope.all(admin).stream().map(Scope::wireName).toList();
    Scope scope =
        Scope.named(name)
            .orElseThrow(
                () ->
                    Errors.invalid(
                        WHAT,
                        Errors.quote(name) + " is not a scope",
                        SpellingHints.remedy(name, known)));
    if (scope.isAdmin() != admin) {
      throw Errors.invalid(
          WHAT,
          name + " is " + (admin ? "a tenant's" : "an admin's") + " scope",
          admin ? "Leave --admin out" : "Add --admin");
    }
    return scope;
  }

  /** A new token. The tenant is null for an admin's. */
  private record IssuedToken(String token, @Nullable String tenant, List<String> scopes) {}
}

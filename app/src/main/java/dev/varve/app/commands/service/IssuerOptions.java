package dev.varve.app.commands.service;

import dev.varve.app.access.OutsideIssuer;
import dev.varve.app.access.Tokens;
import dev.varve.app.access.Verifier;
import dev.varve.app.cli.Settings;
import dev.varve.error.internal.Errors;
import java.time.Clock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The identity provider whose tokens a service takes beside its own, as a picocli mixin. */
final class IssuerOptions {
  @Option(
      names = "--jwks-url",
      paramLabel = "URL",
      description = "Also take the tokens that these keys sign. Default: auth.jwks_url.")
  private @Nullable String jwksUrl;

  @Option(
      names = "--issuer",
      paramLabel = "ISS",
      description = "Their iss claim. Default: auth.issuer.")
  private @Nullable String issuer;

  @Option(
      names = "--audience",
      paramLabel = "AUD",
      description = "Their aud claim. Default: auth.audience, or varve.")
  private @Nullable String audience;

  @Option(
      names = "--tenant-claim",
      paramLabel = "NAME",
      description = "The claim that names their tenant. Default: auth.tenant_claim, or tenant.")
  private @Nullable String tenantClaim;

  Verifier verifier(Settings settings) {
    Clock clock = Clock.systemUTC();
    return new Verifier(Tokens.in(settings.home(), clock), outside(settings, clock), clock);
  }

  private @Nullable OutsideIssuer outside(Settings settings, Clock clock) {
    String url = settings.get("auth.jwks_url", jwksUrl);
    String name = settings.get("auth.issuer", issuer);
    if (url == null && name == null) {
      return null;
    }
    if (url == null || name == null) {
      throw Errors.invalid(
          "take an identity provider's tokens",
          "it has " + (url == null ? "no keys" : "no name"),
          "Give both --jwks-url and --issuer");
    }
    return new OutsideIssuer(
        new OutsideIssuer.Config(
            url,
            name,
            Objects.requireNonNullElse(settings.get("auth.audience", audience), "varve"),
            Objects.requireNonNullElse(settings.get("auth.tenant_claim", tenantClaim), "tenant"),
            Objects.requireNonNullElse(settings.get("auth.scope_claim", null), "scope"),
            settings.choice("auth.allow_admin", null, "false", "true").equals("true")),
        clock);
  }
}

package dev.varve.app.cli.service;

import dev.varve.app.cli.CliSettings;
import dev.varve.app.cli.DurationArguments;
import dev.varve.app.server.auth.AdminRule;
import dev.varve.app.server.auth.CachingTokenVerifier;
import dev.varve.app.server.auth.ClaimMapping;
import dev.varve.app.server.auth.ExternalTokenIssuer;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.TenantIdFormat;
import dev.varve.error.spi.Errors;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options for an external identity provider whose tokens the service accepts as well as its
 * own, as a picocli mixin.
 */
final class IssuerOptions {
  /**
   * The limit on {@code auth.iat_backdated}. A value above the provider's real backdating would let
   * a deleted tenant's tokens work for a new tenant of the same name.
   */
  private static final Duration MAX_IAT_BACKDATING = Duration.ofMinutes(10);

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

  CachingTokenVerifier verifier(CliSettings settings) {
    Clock clock = Clock.systemUTC();
    return new CachingTokenVerifier(
        LocalTokenIssuer.in(settings.home(), clock), externalIssuer(settings, clock), clock);
  }

  private @Nullable ExternalTokenIssuer externalIssuer(CliSettings settings, Clock clock) {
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
    return new ExternalTokenIssuer(
        new ExternalTokenIssuer.Config(
            url,
            name,
            Objects.requireNonNullElse(settings.get("auth.audience_claim", null), "aud"),
            Objects.requireNonNullElse(settings.get("auth.audience", audience), "varve"),
            iatBackdated(settings),
            mapping(settings)),
        clock);
  }

  private ClaimMapping mapping(CliSettings settings) {
    boolean escaped =
        settings.choice("auth.tenant_ids", null, "exact", "escaped").equals("escaped");
    return new ClaimMapping(
        Objects.requireNonNullElse(settings.get("auth.tenant_claim", tenantClaim), "tenant"),
        escaped ? TenantIdFormat.ESCAPED : TenantIdFormat.EXACT,
        Objects.requireNonNullElse(settings.get("auth.scope_claim", null), "scope"),
        Objects.requireNonNullElse(settings.get("auth.scope_prefix", null), ""),
        adminRule(settings));
  }

  private static AdminRule adminRule(CliSettings settings) {
    boolean allowed = settings.choice("auth.allow_admin", null, "false", "true").equals("true");
    String claim = settings.get("auth.admin_claim", null);
    String value = settings.get("auth.admin_value", null);
    if (claim == null && value == null) {
      return allowed ? new AdminRule.ByScopes() : new AdminRule.Nobody();
    }
    if (!allowed || claim == null || value == null || claim.isBlank() || value.isBlank()) {
      throw Errors.invalid(
          "tell an admin's token by a claim",
          "that takes three settings",
          "Give auth.admin_claim, auth.admin_value and auth.allow_admin = true");
    }
    return new AdminRule.ByClaim(claim, value);
  }

  private static Duration iatBackdated(CliSettings settings) {
    String text = Objects.requireNonNullElse(settings.get("auth.iat_backdated", null), "0s");
    if (!DurationArguments.matches(text)
        || DurationArguments.parse(text).compareTo(MAX_IAT_BACKDATING) > 0) {
      throw Errors.invalid(
          "set auth.iat_backdated to " + Errors.quote(text),
          "it is not a duration of up to " + MAX_IAT_BACKDATING.toMinutes() + "m",
          "Give how far back the provider sets iat, such as 5m");
    }
    return DurationArguments.parse(text);
  }
}

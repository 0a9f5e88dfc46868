package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.RULES_TRUST;
import static dev.varve.app.server.auth.Scope.RULES_WRITE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_READ;

import dev.varve.Tenant;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.RuleKeyResponse;
import dev.varve.app.json.RuleSetResponse;
import dev.varve.app.json.RuleTextResponse;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** HTTP routes that load and read telemetry rule sets, and manage the keys that may sign them. */
@Controller("/v1/rules")
@JsonRoutes
@Tag(name = "telemetry")
final class RuleRoutes {
  /** Load a rule set and make it the active one. */
  @Put
  @RequiresScope(value = RULES_WRITE, options = GuardedOption.ALLOW_UNSIGNED)
  RuleSetResponse loadRuleSet(
      @RequestAttribute Tenant tenant,
      @Parameter(example = "true") @QueryValue("allow_unsigned") boolean allowUnsigned,
      @Body RuleFileBody file) {
    return RuleSetResponse.of(tenant.rules().load(file.text(), allowUnsigned));
  }

  /** List the versions of the rules. */
  @Get
  @RequiresScope(TELEMETRY_READ)
  PageResponse<RuleSetResponse> listRuleSets(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String cursor) {
    return PageResponse.of(tenant.rules().page(cursor), RuleSetResponse::of);
  }

  /** Get a rule set's text. */
  @Get("/content")
  @RequiresScope(TELEMETRY_READ)
  RuleTextResponse getRuleText(
      @RequestAttribute Tenant tenant, @Nullable @QueryValue String version) {
    if (version == null) {
      throw Errors.invalid("read a rule set", "no version is named", "Add ?version=");
    }
    return new RuleTextResponse(tenant.rules().content(version));
  }

  /** List the keys that may sign rules. */
  @Get("/keys")
  @RequiresScope(TELEMETRY_READ)
  PageResponse<RuleKeyResponse> listRuleKeys(@RequestAttribute Tenant tenant) {
    return PageResponse.of(tenant.rules().trustedKeys(), RuleKeyResponse::of);
  }

  /** Trust a key. */
  @Post("/trust")
  @RequiresScope(RULES_TRUST)
  RuleKeyResponse trustRuleKey(@RequestAttribute Tenant tenant, @Body RuleKeyBody key) {
    return RuleKeyResponse.of(tenant.rules().trust(key.publicKeyPem()));
  }

  /** Stop trusting a key. */
  @Post("/distrust")
  @RequiresScope(RULES_TRUST)
  RuleKeyResponse distrustRuleKey(@RequestAttribute Tenant tenant, @Body RuleKeyBody key) {
    return RuleKeyResponse.of(tenant.rules().distrust(key.publicKeyPem()));
  }

  /** A rule file, kept as it was sent because its exact bytes are hashed and signed. */
  record RuleFileBody(String text) {
    static RuleFileBody parse(String text) {
      return new RuleFileBody(text);
    }
  }

  /** A public key in PEM. */
  @Schema(
      name = "PublicKey",
      example =
          """
      {"public_key_pem": "-----BEGIN PUBLIC KEY-----\\nMCowBQYDK2VwAyEAh5pntwGLfWRVLhbYwJDK+sPUjvlql/GqPt8CiaVIyuk=\\n-----END PUBLIC KEY-----\\n"}""")
  record RuleKeyBody(String publicKeyPem) {
    static RuleKeyBody parse(String text) {
      return new RuleKeyBody(
          JsonObject.of(JsonReader.parse(text), "the request", "public_key_pem")
              .text("public_key_pem"));
    }
  }
}

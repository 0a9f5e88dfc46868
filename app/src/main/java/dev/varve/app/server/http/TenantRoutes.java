package dev.varve.app.server.http;

import static dev.varve.app.server.auth.Scope.TENANTS_DELETE;
import static dev.varve.app.server.auth.Scope.TENANTS_READ;
import static dev.varve.app.server.auth.Scope.TENANTS_WRITE;

import dev.varve.Varve;
import dev.varve.app.json.PageResponse;
import dev.varve.app.json.TenantResponse;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Patch;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.RequestAttribute;
import io.micronaut.http.annotation.Status;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * HTTP routes with which an admin creates, lists, configures and deletes tenants. They show a
 * tenant's settings and usage, never its data.
 */
@Controller("/v1/admin/tenants")
@JsonRoutes
@Tag(name = "admin")
final class TenantRoutes {
  private static final String TENANT = "/{tenant:[^\\x2f]+}";

  private final RequestAuthorizer authorizer;

  TenantRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  /** List the tenants with their usage: all, or those whose names contain the search text. */
  @Get
  @RequiresScope(TENANTS_READ)
  PageResponse<TenantResponse> listTenants(
      @RequestAttribute Varve varve,
      @Nullable @QueryValue String search,
      @Nullable @QueryValue String cursor) {
    Tenants tenants = varve.tenants();
    return PageResponse.of(
        search == null ? tenants.page(cursor) : tenants.search(search, cursor), TenantResponse::of);
  }

  /** Create a tenant. */
  @Post
  @RequiresScope(TENANTS_WRITE)
  @Status(HttpStatus.CREATED)
  TenantResponse createTenant(@RequestAttribute Varve varve, @Body NewTenantBody body) {
    TenantInfo created = varve.tenants().create(body.tenant());
    authorizer.invalidateTenant(body.tenant());
    return TenantResponse.of(created);
  }

  /** Get a tenant's settings and usage. */
  @Get(TENANT)
  @RequiresScope(TENANTS_READ)
  TenantResponse describeTenant(@RequestAttribute Varve varve, String tenant) {
    return TenantResponse.of(varve.tenants().describe(tenant));
  }

  /** Change a tenant's quotas and other settings. */
  @Patch(TENANT)
  @RequiresScope(TENANTS_WRITE)
  TenantResponse setTenant(@RequestAttribute Varve varve, String tenant, @Body SettingsBody body) {
    TenantInfo changed = varve.tenants().set(tenant, body.settings());
    authorizer.invalidateTenant(tenant);
    return TenantResponse.of(changed);
  }

  /** Delete a tenant and all its data. */
  @Delete(TENANT)
  @RequiresScope(TENANTS_DELETE)
  @Status(HttpStatus.NO_CONTENT)
  void deleteTenant(@RequestAttribute Varve varve, String tenant) {
    varve.tenants().delete(tenant);
    authorizer.invalidateTenant(tenant);
  }

  /** The name of a tenant to create. */
  @Schema(name = "NewTenant", example = "{\"tenant\": \"acme-eu\"}")
  record NewTenantBody(String tenant) {
    static NewTenantBody parse(String text) {
      return new NewTenantBody(
          JsonObject.of(JsonReader.parse(text), "the tenant", "tenant").text("tenant"));
    }
  }

  /** Values by name. Null restores the default. */
  record SettingsBody(Map<String, String> settings) {
    static SettingsBody parse(String text) {
      if (!(JsonReader.parse(text) instanceof Map<?, ?> body
          && body.size() == 1
          && body.get("settings") instanceof Map<?, ?> members)) {
        throw new InvalidValueException(
            "it is not an object of settings", "Send {\"settings\": {\"max_tables\": 50}}");
      }
      Map<String, String> settings = new HashMap<>();
      members.forEach(
          (name, value) -> settings.put(String.valueOf(name), Objects.toString(value, "")));
      return new SettingsBody(settings);
    }
  }
}

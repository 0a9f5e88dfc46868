package dev.varve.app.server.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.text.ParseException;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Claims in the shapes that the providers' own documentation gives. */
class ClaimMappingTest {
  private static final AdminRule NOBODY = new AdminRule.Nobody();
  private static final Set<Scope> READ = Set.of(Scope.RECORDS_READ);

  private static ClaimMapping mapping(String tenantClaim, AdminRule admins) {
    return new ClaimMapping(tenantClaim, TenantIdFormat.EXACT, "scope", "", admins);
  }

  private static Caller read(ClaimMapping mapping, String members) throws ParseException {
    return mapping.caller(JWTClaimsSet.parse("{" + members.replace('\'', '"') + "}").getClaims());
  }

  private static void assertRefused(ClaimMapping mapping, String members, String why) {
    assertThatThrownBy(() -> read(mapping, members))
        .hasMessageContaining(why)
        .isInstanceOfSatisfying(
            VarveException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.UNAUTHENTICATED));
  }

  @Test
  void auth0sMixedCaseIdIsEscapedAndNeverFolded() throws ParseException {
    ClaimMapping auth0 =
        new ClaimMapping("org_id", TenantIdFormat.ESCAPED, "permissions", "", NOBODY);
    String claims = "'sub': 'auth0|1', 'org_id': 'org_7kQz2Lm', 'permissions': ['records:read']";

    assertThat(read(auth0, claims)).isEqualTo(new Caller("id-org_7k.qz2.lm", "auth0|1", READ));
    assertRefused(mapping("org_id", NOBODY), claims, "auth.tenant_ids");
    assertRefused(auth0, "'org_id': '" + "A".repeat(31) + "'", "63 characters");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'acme'",
        "['acme']",
        "{'acme': {}}",
        "{'acme': {'id': 'f3a1'}}",
        "[{'acme': {}}]"
      })
  void keycloaksOrganisationMayBeAListOrAMapOfOne(String claim) throws ParseException {
    assertThat(read(mapping("organization", NOBODY), "'organization': " + claim).tenant())
        .isEqualTo("acme");
  }

  @Test
  void aWholeNumberNamesATenant() throws ParseException {
    assertThat(read(mapping("org", NOBODY), "'org': 42").tenant()).isEqualTo("42");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "''",
        "[]",
        "{}",
        "[null]",
        "true",
        "1.5",
        "{'id': 'acme'}",
        "['acme', 'beta']",
        "{'acme': {}, 'beta': {}}"
      })
  void aClaimThatIsNotOneIdMakesNeitherATenantNorAnAdmin(String claim) {
    String claims = "'scope': 'tenants:read', 'org': " + claim;
    assertRefused(mapping("org", new AdminRule.ByScopes()), claims, "the token's claim org");
  }

  @Test
  void aMissingTenantDoesNotMakeAnAdmin() throws ParseException {
    ClaimMapping byScopes = mapping("org.id", new AdminRule.ByScopes());

    assertRefused(byScopes, "'scope': 'openid'", "names no tenant");
    assertRefused(byScopes, "'scope': 'records:read tenants:delete'", "names no tenant");
    assertRefused(
        byScopes, "'scope': 'tenants:delete', 'org': {'name': 'acme'}", "names no tenant");
    assertThat(read(byScopes, "'scope': 'tenants:delete'"))
        .isEqualTo(new Caller(null, null, Set.of(Scope.TENANTS_DELETE)));
  }

  @Test
  void withAnAdminClaimScopesAloneAreNotEnough() throws ParseException {
    ClaimMapping marked = mapping("tid", new AdminRule.ByClaim("groups", "operators"));
    String scopes = "'scope': 'records:read tenants:read'";

    assertRefused(marked, "'scope': 'tenants:read'", "names no tenant");
    assertRefused(marked, "'scope': 'tenants:read', 'groups': 'not operators'", "names no tenant");
    assertThat(read(marked, scopes + ", 'tid': 'acme', 'groups': ['staff']"))
        .isEqualTo(new Caller("acme", null, READ));
    assertThat(read(marked, scopes + ", 'tid': 'acme', 'groups': ['staff', 'operators']"))
        .isEqualTo(new Caller(null, null, Set.of(Scope.TENANTS_READ)));
  }

  @Test
  void cognitosScopesCountOnlyWithTheirPrefix() throws ParseException {
    ClaimMapping cognito =
        new ClaimMapping("cognito:groups", TenantIdFormat.EXACT, "scope", "varve/", NOBODY);
    String claims =
        "'cognito:groups': ['acme'], 'scope': 'varve/records:read other/records:write catalog:drop'";

    assertThat(read(cognito, claims)).isEqualTo(new Caller("acme", null, READ));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "[%s]"})
  void zitadelsRolesCountOnlyInTheOrganisationThatGrantedThem(String form) throws ParseException {
    String roles =
        "{'records:read': {'17': 'acme.example', '29': 'beta.example'}, 'records:write': {'29': 'beta.example'}, 'catalog:drop': {}}";
    String claims = "'owner': '17', 'scope': " + form.formatted(roles);

    assertThat(read(mapping("owner", NOBODY), claims)).isEqualTo(new Caller("17", null, READ));
    assertRefused(
        mapping("owner", new AdminRule.ByScopes()),
        "'scope': " + form.formatted("{'tenants:read': {'29': 'beta.example'}}"),
        "names no tenant");
  }
}

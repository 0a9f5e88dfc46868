package dev.varve.app.server.auth;

import java.util.HexFormat;

/**
 * How an identity provider's id for an organisation becomes a tenant's name. Under either format,
 * two ids never give one name. The operator must choose, because {@link #EXACT} uses up every name:
 * one format that escaped only where needed would give some escaped id the name of a plain one.
 */
public enum TenantIdFormat {
  /** The id is the name. */
  EXACT,

  /**
   * {@code id-}, and then the id with each capital as a dot and its small letter: {@code org_Ab}
   * gives {@code id-org_.ab}. Any other character that is not a small letter, a digit, a hyphen or
   * an underscore becomes two dots and the four hex digits of its UTF-16 code unit.
   */
  ESCAPED;

  /**
   * The result may be an invalid tenant name, such as one that is too long. It is never truncated.
   */
  String tenantName(String id) {
    if (this == EXACT) {
      return id;
    }
    StringBuilder name = new StringBuilder("id-");
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_') {
        name.append(c);
      } else if (c >= 'A' && c <= 'Z') {
        name.append('.').append(Character.toLowerCase(c));
      } else {
        name.append("..").append(HexFormat.of().toHexDigits(c));
      }
    }
    return name.toString();
  }
}

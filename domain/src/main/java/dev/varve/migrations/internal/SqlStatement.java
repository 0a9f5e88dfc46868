package dev.varve.migrations.internal;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.sql.Dialect;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One SQL statement of a script, from its first token to its last, without the semicolon. */
public final class SqlStatement {
  private static final int HEAD_TOKENS = 16;
  private static final int MOST_KEPT_CHARACTERS = 8_192;
  private static final int OPENING_TOKENS = 8 * VarveLimits.COLUMNS;

  private final String source;
  private final Dialect dialect;
  private final SqlToken first;
  private final int end;
  private final @Nullable String copyData;
  private @Nullable SqlTokens kept;

  SqlStatement(String source, Dialect dialect, SqlToken first, int end, @Nullable String copyData) {
    this.source = source;
    this.dialect = dialect;
    this.first = first;
    this.end = end;
    this.copyData = copyData;
  }

  public String sql() {
    return source.substring(first.offset(), end);
  }

  /** Its first token, which gives its place in the file. */
  public SqlToken first() {
    return first;
  }

  public int line() {
    return first.line();
  }

  /** The offset in the file just past its last token. */
  public int end() {
    return end;
  }

  /** Whether it is a line for the engine's shell, and not SQL. */
  public boolean isCommand() {
    return first.kind() == SqlToken.Kind.COMMAND;
  }

  /** The lines that follow a {@code COPY ... FROM STDIN}. */
  public @Nullable String copyData() {
    return copyData;
  }

  /** All its tokens, with their places in the file. */
  public SqlTokens tokens() {
    return tokens(Integer.MAX_VALUE);
  }

  /** Enough of its first tokens to tell what it does, and to what. */
  public SqlTokens head() {
    return tokens(HEAD_TOKENS);
  }

  /**
   * The leading tokens: enough for both column lists of an INSERT ... SELECT, without reading all
   * of a dump's huge INSERT.
   */
  public SqlTokens opening() {
    return tokens(OPENING_TOKENS);
  }

  /** Whether it opens a transaction. */
  public boolean begins() {
    return first.is("BEGIN") || first.is("START");
  }

  /** Whether it commits a transaction. */
  public boolean commits() {
    return first.is("COMMIT") || first.is("END");
  }

  /** Whether it opens or ends a transaction or a savepoint. */
  public boolean controlsTransaction() {
    return begins()
        || commits()
        || Stream.of("ROLLBACK", "SAVEPOINT", "RELEASE").anyMatch(first::is);
  }

  /**
   * Lint asks for a statement's tokens many times. A dump's INSERTs are too many to keep theirs.
   */
  private SqlTokens tokens(int most) {
    if (first.is("INSERT") || end - first.offset() > MOST_KEPT_CHARACTERS) {
      return read(most);
    }
    SqlTokens all = kept == null ? read(Integer.MAX_VALUE) : kept;
    kept = all;
    return all.size() <= most ? all : all.slice(0, most);
  }

  private SqlTokens read(int most) {
    return SqlTokens.read(new SqlLexer(source, first.offset(), end, line(), dialect), most);
  }

  /** Whether any of it is on this line of the file. */
  public boolean covers(int line) {
    return line >= line() && line <= lineAt(end - first.offset());
  }

  /** The line of the file that lies this many characters into the statement. */
  int lineAt(int offset) {
    return line() + (int) sql().chars().limit(offset).filter(c -> c == '\n').count();
  }
}

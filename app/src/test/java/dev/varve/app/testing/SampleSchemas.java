package dev.varve.app.testing;

/** Small schemas that several tests declare. */
public final class SampleSchemas {
  public static final String NOTES =
      """
      {"name": "notes", "primary_key": ["id"],
       "columns": [{"name": "id", "type": "text"}, {"name": "body", "type": "text"}],
       "indexes": [{"name": "by_body", "columns": ["body"], "unique": true}]}""";

  /** {@link #NOTES} with one more column. */
  public static final String NOTES_WITH_STARS =
      NOTES.replace("\"text\"}]", "\"text\"}, {\"name\": \"stars\", \"type\": \"int32\"}]");

  private SampleSchemas() {}
}

package dev.varve.migrations.internal.setup;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Stands in for what a new Supabase database has: its roles, the tables and functions that
 * migrations refer to, and its search path. The functions that would reach a network do nothing.
 */
public final class SupabasePreset {
  /** The schemas whose tables belong to Supabase. */
  public static final Set<String> SCHEMAS =
      Set.of(
          "auth",
          "cron",
          "extensions",
          "graphql",
          "net",
          "pgsodium",
          "realtime",
          "storage",
          "supabase_functions",
          "supabase_migrations",
          "vault");

  /** Extensions that other servers rarely have, or that untrusted SQL must not use. */
  private static final Set<String> HOSTED_EXTENSIONS =
      Set.of(
          "http",
          "index_advisor",
          "pg_cron",
          "pg_graphql",
          "pg_net",
          "pg_tle",
          "pgaudit",
          "pgjwt",
          "pgsodium",
          "supabase_vault",
          "wrappers");

  public static final MigrationFile SETUP =
      new MigrationFile(
          "the preset supabase",
          """
          CREATE ROLE anon; CREATE ROLE authenticated; CREATE ROLE service_role; CREATE ROLE authenticator;
          CREATE ROLE supabase_admin; CREATE ROLE supabase_auth_admin; CREATE ROLE supabase_storage_admin;
          ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO anon, authenticated, service_role;
          CREATE PUBLICATION supabase_realtime;

          CREATE SCHEMA extensions;
          CREATE EXTENSION IF NOT EXISTS "uuid-ossp" SCHEMA extensions;
          CREATE EXTENSION IF NOT EXISTS pgcrypto SCHEMA extensions;
          SET search_path = "$user", public, extensions;

          CREATE SCHEMA auth;
          CREATE TABLE auth.users (
            id uuid PRIMARY KEY, instance_id uuid, aud varchar(255), role varchar(255), email varchar(255),
            phone text UNIQUE, encrypted_password varchar(255), raw_app_meta_data jsonb, raw_user_meta_data jsonb,
            confirmation_token varchar(255), recovery_token varchar(255), reauthentication_token varchar(255),
            email_change varchar(255), email_change_token_new varchar(255), email_change_token_current varchar(255),
            email_change_confirm_status smallint, phone_change text, phone_change_token varchar(255),
            is_super_admin boolean, is_sso_user boolean DEFAULT false, is_anonymous boolean DEFAULT false,
            created_at timestamptz, updated_at timestamptz, deleted_at timestamptz, invited_at timestamptz,
            confirmed_at timestamptz, email_confirmed_at timestamptz, phone_confirmed_at timestamptz,
            confirmation_sent_at timestamptz, recovery_sent_at timestamptz, email_change_sent_at timestamptz,
            phone_change_sent_at timestamptz, reauthentication_sent_at timestamptz,
            last_sign_in_at timestamptz, banned_until timestamptz);
          CREATE TABLE auth.identities (
            id uuid PRIMARY KEY DEFAULT gen_random_uuid(), user_id uuid REFERENCES auth.users ON DELETE CASCADE,
            provider text, provider_id text, identity_data jsonb, email text,
            last_sign_in_at timestamptz, created_at timestamptz, updated_at timestamptz);
          CREATE TABLE auth.sessions (
            id uuid PRIMARY KEY, user_id uuid REFERENCES auth.users ON DELETE CASCADE, factor_id uuid, aal text,
            user_agent text, ip inet, not_after timestamptz, created_at timestamptz, updated_at timestamptz);
          CREATE TABLE auth.mfa_factors (
            id uuid PRIMARY KEY, user_id uuid REFERENCES auth.users ON DELETE CASCADE, friendly_name text,
            factor_type text, status text, created_at timestamptz, updated_at timestamptz);
          CREATE FUNCTION auth.jwt() RETURNS jsonb LANGUAGE sql STABLE
            AS $$ SELECT nullif(current_setting('request.jwt.claims', true), '')::jsonb $$;
          CREATE FUNCTION auth.uid() RETURNS uuid LANGUAGE sql STABLE AS $$ SELECT (auth.jwt() ->> 'sub')::uuid $$;
          CREATE FUNCTION auth.role() RETURNS text LANGUAGE sql STABLE AS $$ SELECT auth.jwt() ->> 'role' $$;
          CREATE FUNCTION auth.email() RETURNS text LANGUAGE sql STABLE AS $$ SELECT auth.jwt() ->> 'email' $$;

          CREATE SCHEMA storage;
          CREATE TABLE storage.buckets (
            id text PRIMARY KEY, name text NOT NULL UNIQUE, owner uuid, owner_id text, public boolean DEFAULT false,
            avif_autodetection boolean DEFAULT false, file_size_limit bigint, allowed_mime_types text[], type text,
            created_at timestamptz DEFAULT now(), updated_at timestamptz DEFAULT now());
          CREATE TABLE storage.objects (
            id uuid PRIMARY KEY DEFAULT gen_random_uuid(), bucket_id text REFERENCES storage.buckets, name text,
            owner uuid, owner_id text, version text, metadata jsonb, user_metadata jsonb, path_tokens text[],
            created_at timestamptz, updated_at timestamptz, last_accessed_at timestamptz, UNIQUE (bucket_id, name));
          CREATE FUNCTION storage.foldername(name text) RETURNS text[] LANGUAGE sql IMMUTABLE
            AS $$ SELECT string_to_array(regexp_replace(name, '/?[^/]*$', ''), '/') $$;
          CREATE FUNCTION storage.filename(name text) RETURNS text LANGUAGE sql IMMUTABLE
            AS $$ SELECT substring(name FROM '[^/]*$') $$;
          CREATE FUNCTION storage.extension(name text) RETURNS text LANGUAGE sql IMMUTABLE
            AS $$ SELECT substring(name FROM '[^/.]*$') $$;

          CREATE SCHEMA realtime;
          CREATE TABLE realtime.messages (
            id uuid, topic text, extension text, event text, payload jsonb, private boolean, inserted_at timestamp);
          CREATE FUNCTION realtime.topic() RETURNS text LANGUAGE sql STABLE
            AS $$ SELECT current_setting('realtime.topic', true) $$;

          CREATE SCHEMA vault;
          CREATE TABLE vault.secrets (
            id uuid PRIMARY KEY DEFAULT gen_random_uuid(), name text, description text, secret text, key_id uuid,
            created_at timestamptz, updated_at timestamptz);
          CREATE VIEW vault.decrypted_secrets AS SELECT *, secret AS decrypted_secret FROM vault.secrets;
          CREATE FUNCTION vault.create_secret(new_secret text, new_name text = NULL, new_description text = '')
            RETURNS uuid LANGUAGE sql AS 'SELECT gen_random_uuid()';

          CREATE SCHEMA cron;
          CREATE TABLE cron.job (jobid bigint PRIMARY KEY, jobname text, schedule text, command text, active boolean);
          CREATE FUNCTION cron.schedule(schedule text, command text) RETURNS bigint LANGUAGE sql AS 'SELECT 1';
          CREATE FUNCTION cron.schedule(job_name text, schedule text, command text) RETURNS bigint LANGUAGE sql AS 'SELECT 1';
          CREATE FUNCTION cron.unschedule(job_name text) RETURNS boolean LANGUAGE sql AS 'SELECT true';
          CREATE FUNCTION cron.unschedule(job_id bigint) RETURNS boolean LANGUAGE sql AS 'SELECT true';

          CREATE SCHEMA net;
          CREATE FUNCTION net.http_get(url text, params jsonb = NULL, headers jsonb = NULL, timeout_milliseconds int = 0)
            RETURNS bigint LANGUAGE sql AS 'SELECT 1';
          CREATE FUNCTION net.http_post(
            url text, body jsonb = NULL, params jsonb = NULL, headers jsonb = NULL, timeout_milliseconds int = 0)
            RETURNS bigint LANGUAGE sql AS 'SELECT 1';
          CREATE SCHEMA supabase_functions;
          CREATE FUNCTION supabase_functions.http_request() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
          CREATE SCHEMA graphql; CREATE SCHEMA graphql_public;
          """);

  private SupabasePreset() {}

  /** The lines of the statements about extensions that only Supabase's own servers can install. */
  public static List<Integer> hostedExtensionLines(MigrationFile file) {
    return file.up(Dialect.POSTGRESQL).statements().stream()
        .filter(statement -> isAboutHostedExtension(statement.head()))
        .map(SqlStatement::line)
        .toList();
  }

  private static boolean isAboutHostedExtension(SqlTokens head) {
    return (head.hasAt(1, "EXTENSION") || head.hasAt(1, "ON", "EXTENSION"))
        && !Collections.disjoint(head.slice(0, 6).words(), HOSTED_EXTENSIONS);
  }
}

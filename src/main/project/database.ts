import { existsSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Sql } from '../../files/project/schema';
import { writeWhole } from '../../files/write-whole';

type Value = string | number | null;

/** better-sqlite3's own binaries crash a runtime with an older Node-API, and the crash cannot be caught. */
const NEEDED_NODE_API = 10;
const BUSY_TIMEOUT_MS = 1000;

export function hasOwnSqlite(): boolean {
  return Number(process.versions.napi) >= NEEDED_NODE_API;
}

function connect(file: string): Sqlite.Database {
  const nativeBinding = hasOwnSqlite() ? undefined : process.env.CONTINUO_SQLITE_BINDING;
  if (!hasOwnSqlite() && !nativeBinding)
    throw new Error(
      'This Electron is too old for SQLite. Use a current one, or set CONTINUO_SQLITE_BINDING.',
    );
  const connection = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS, nativeBinding });
  connection.exec('PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON');
  return connection;
}

export function sqliteCodeOf(error: unknown): string {
  return error instanceof Sqlite.SqliteError ? error.code : '';
}

/** One connection, which prepares each statement once. */
export class Database implements Sql {
  /** Hears where a file that took the database's place was set aside. */
  onDisplaced?: (aside: string) => void;
  private connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  constructor(readonly file: string) {
    this.connection = connect(file);
  }

  /**
   * A rollback journal keeps all committed work in the one file, which is what a sync client or a copy takes,
   * and needs no shared memory, which a network folder lacks.
   */
  makeDurable(): void {
    this.exec('PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL');
  }

  exec(script: string): void {
    this.connection.exec(script);
  }

  all<Row>(query: string, ...parameters: Value[]): Row[] {
    return this.prepared(query).all(...parameters) as Row[];
  }

  run(query: string, ...parameters: Value[]): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.writing(() => this.prepared(query).run(...parameters));
    return { changes, id: Number(lastInsertRowid) };
  }

  /** All of `work` is on disk when this returns, or none of it when this throws. Calls may nest. */
  transaction<Result>(work: () => Result): Result {
    return this.writing(() => this.connection.transaction(work).immediate());
  }

  /** How many rows this connection has written. */
  writes(): number {
    return this.all<{ count: number }>('SELECT total_changes() AS count')[0].count;
  }

  /** Copies a consistent state a few pages at a time, so that edits go on meanwhile. */
  async copyTo(file: string): Promise<void> {
    await this.connection.backup(file);
  }

  close(): void {
    this.connection.close();
  }

  private writing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const isDisplaced = sqliteCodeOf(error) === 'SQLITE_READONLY_DBMOVED' && !this.connection.inTransaction;
      if (!isDisplaced || !existsSync(dirname(dirname(this.file)))) throw error;
      this.reinstate();
      return work();
    }
  }

  /** A sync client has replaced or deleted the file. The connection still reads ours: both are kept. */
  private reinstate(): void {
    const ours = this.connection.serialize();
    if (existsSync(this.file)) {
      const aside = this.file.replace(/\.sqlite$/, `-displaced-${Date.now()}.sqlite`);
      renameSync(this.file, aside);
      this.onDisplaced?.(aside);
    }
    writeWhole(this.file, ours);
    this.close();
    this.statements.clear();
    this.connection = connect(this.file);
    this.makeDurable();
  }

  private prepared(query: string): Sqlite.Statement {
    const statement = this.statements.get(query) ?? this.connection.prepare(query);
    this.statements.set(query, statement);
    return statement;
  }
}

//! The saved state of unfinished targets, and the bases that are kept for good.
//!
//! SQLite holds at most 10^9 bytes in a row, so a long checkpoint goes on in rows named `NAME#1`,
//! `NAME#2` and so on.

use rusqlite::limits::Limit;
use rusqlite::{OptionalExtension, params};

use super::{Result, Store, TargetId};
use crate::work::TRANSIENT;

/// SQLite copies a row while it writes it.
const PART_BYTES: usize = 64 << 20;

fn part_name(name: &str, index: usize) -> String {
    if index == 0 { name.into() } else { format!("{name}#{index}") }
}

impl Store {
    pub fn checkpoint(&self, target: &TargetId, name: &str) -> Result<Option<Vec<u8>>> {
        let mut select = self.connection.prepare_cached(
            "SELECT bytes FROM checkpoints WHERE (kind, target, name) = (?, ?, ?)",
        )?;
        let mut part = |index| -> rusqlite::Result<Option<Vec<u8>>> {
            let key = [&target.kind, &target.label, &part_name(name, index)];
            select.query_row(key, |row| row.get(0)).optional()
        };
        let Some(mut bytes) = part(0)? else { return Ok(None) };
        for index in 1.. {
            let Some(more) = part(index)? else { break };
            bytes.extend(more);
        }
        Ok(Some(bytes))
    }

    pub fn save_checkpoint(
        &self,
        target: &TargetId,
        name: &str,
        kept: bool,
        bytes: &[u8],
    ) -> Result<()> {
        let transaction = self.connection.unchecked_transaction()?;
        self.put_checkpoint(target, name, kept, bytes)?;
        Ok(transaction.commit()?)
    }

    pub(super) fn put_checkpoint(
        &self,
        TargetId { kind, label }: &TargetId,
        name: &str,
        kept: bool,
        bytes: &[u8],
    ) -> Result<()> {
        let sql = "DELETE FROM checkpoints WHERE (kind, target, name) = (?, ?, ?)";
        let mut delete = self.connection.prepare_cached(sql)?;
        for index in 0.. {
            if delete.execute([kind, label, &part_name(name, index)])? == 0 {
                break;
            }
        }
        let size = PART_BYTES.min(self.connection.limit(Limit::SQLITE_LIMIT_LENGTH)? as usize / 2);
        let sql = "INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?)";
        let mut insert = self.connection.prepare_cached(sql)?;
        for (index, part) in bytes.chunks(size).enumerate() {
            insert.execute(params![kind, label, part_name(name, index), kept, part])?;
        }
        Ok(())
    }

    /// The names of a target's kept checkpoints, without their later parts.
    pub fn kept_names(&self, target: &TargetId) -> Result<Vec<String>> {
        let sql = "SELECT name FROM checkpoints WHERE (kind, target) = (?, ?) AND kept
                   AND name NOT LIKE '%#%'";
        self.labels(sql, &[target.kind.as_str().into(), target.label.as_str().into()])
    }

    pub fn has_kept_checkpoints(&self, target: &TargetId) -> Result<bool> {
        let sql = "SELECT 1 FROM checkpoints WHERE (kind, target) = (?, ?) AND kept";
        Ok(self.connection.prepare_cached(sql)?.exists([&target.kind, &target.label])?)
    }

    pub fn keep_checkpoints(&self, target: &TargetId) -> Result<()> {
        let sql = "UPDATE checkpoints SET kept = 1 WHERE (kind, target) = (?, ?) AND NOT kept
                   AND NOT instr(name, ?)";
        self.connection.prepare_cached(sql)?.execute([&target.kind, &target.label, TRANSIENT])?;
        Ok(())
    }

    /// Drops those that are not kept for good.
    pub(super) fn drop_checkpoints(&self, target: &TargetId, only_transient: bool) -> Result<()> {
        let sql = "DELETE FROM checkpoints WHERE (kind, target) = (?, ?) AND NOT kept
                   AND (NOT ? OR instr(name, ?))";
        let values = params![target.kind, target.label, only_transient, TRANSIENT];
        self.connection.prepare_cached(sql)?.execute(values)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkpoint_longer_than_a_row_is_saved_replaced_and_merged_whole() {
        let small_rows = || {
            let store = Store::temporary().unwrap();
            store.connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, 1000).unwrap();
            store
        };
        let target = TargetId::new("hida", "5.1.2.a");
        let bytes = |length: usize| (0..length).map(|i| (i % 251) as u8).collect::<Vec<_>>();
        let saved = |store: &Store| store.checkpoint(&target, "1/k").unwrap().unwrap();
        let store = small_rows();
        for length in [5000, 500, 1001, 7] {
            store.save_checkpoint(&target, "1/k", true, &bytes(length)).unwrap();
            assert_eq!(saved(&store), bytes(length));
        }
        for (length, longest) in [(2600, 2600), (1400, 2600), (2700, 2700)] {
            let shard = small_rows();
            shard.save_checkpoint(&target, "1/k", true, &bytes(length)).unwrap();
            store.merge([Ok(("shard".into(), shard))].into_iter(), |_, _| {}).unwrap();
            assert_eq!(saved(&store), bytes(longest));
        }
    }
}

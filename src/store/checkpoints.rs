//! The saved state of unfinished targets, and the bases that are kept for good.

use rusqlite::{OptionalExtension, params};

use super::{Result, Store, TargetId};

impl Store {
    pub fn checkpoint(&self, target: &TargetId, name: &str) -> Result<Option<Vec<u8>>> {
        let mut select = self.connection.prepare_cached(
            "SELECT bytes FROM checkpoints WHERE (kind, target, name) = (?, ?, ?)",
        )?;
        Ok(select.query_row([&target.kind, &target.label, name], |row| row.get(0)).optional()?)
    }

    pub fn save_checkpoint(
        &self,
        target: &TargetId,
        name: &str,
        kept: bool,
        bytes: &[u8],
    ) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?)";
        let values = params![target.kind, target.label, name, kept, bytes];
        self.connection.prepare_cached(sql)?.execute(values)?;
        Ok(())
    }

    pub fn has_kept_checkpoints(&self, target: &TargetId) -> Result<bool> {
        let sql = "SELECT 1 FROM checkpoints WHERE (kind, target) = (?, ?) AND kept";
        Ok(self.connection.prepare_cached(sql)?.exists([&target.kind, &target.label])?)
    }

    pub fn keep_checkpoints(&self, target: &TargetId) -> Result<()> {
        let sql = "UPDATE checkpoints SET kept = 1 WHERE (kind, target) = (?, ?) AND NOT kept";
        self.connection.prepare_cached(sql)?.execute([&target.kind, &target.label])?;
        Ok(())
    }

    /// Drops those that are not kept for good.
    pub fn drop_checkpoints(&self, target: &TargetId) -> Result<()> {
        let sql = "DELETE FROM checkpoints WHERE (kind, target) = (?, ?) AND NOT kept";
        self.connection.prepare_cached(sql)?.execute([&target.kind, &target.label])?;
        Ok(())
    }
}

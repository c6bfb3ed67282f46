//! What `verify` reads besides the records of a target.

use super::record::Storage;
use super::{Kind, Result, Store, TargetId};

impl Store {
    /// What SQLite finds wrong with the file, and rows that the views show but no record holds.
    pub fn faults(&self) -> Result<Vec<String>> {
        let mut faults = self.labels(
            "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok'
             UNION SELECT 'a row of ' || \"table\" || ' has lost its row in ' || parent
             FROM pragma_foreign_key_check",
            &[],
        )?;
        for &Storage { name: kind, tables, .. } in Kind::ALL.iter().map(|kind| kind.storage()) {
            for name in tables.iter().map(|table| table.name) {
                let sql = format!(
                    "SELECT DISTINCT 'a row of {name} belongs to a result of the kind ' || kind
                     FROM results WHERE id IN (SELECT result FROM {name}) AND kind <> ?"
                );
                faults.extend(self.labels(&sql, &[kind.into()])?);
            }
        }
        Ok(faults)
    }

    /// Every target that has a result or a kept checkpoint, by kind and label.
    pub fn targets_to_verify(&self) -> Result<Vec<TargetId>> {
        self.target_ids(
            "SELECT kind, target FROM results
             UNION SELECT kind, target FROM checkpoints WHERE kept ORDER BY kind, target",
        )
    }
}

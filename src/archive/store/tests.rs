use rusqlite::types::FromSql;
use serde_json::json;

use super::*;
use crate::archive::fingerprint::Fingerprints;
use crate::archive::summary::Summary;
use crate::outcome::{Audit, Severity, Status};
use crate::report::examples;

fn scratch() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("audit.sqlite");
    (folder, path)
}

fn record(audit: &Audit) -> Record {
    Record { audit: audit.clone(), sha256: Some(audit.path.clone()), stamp: None, fingerprint: None }
}

fn store_with(path: &Path, audits: &[Audit]) -> Store {
    let mut store = Store::open(path).unwrap();
    audits.iter().for_each(|audit| store.save(&record(audit)).unwrap());
    store
}

fn faulty_at(path: &str) -> Audit {
    Audit { path: path.to_owned(), ..examples::faulty() }
}

pub fn summary_of(audits: &[Audit]) -> Summary {
    let (_folder, path) = scratch();
    Summary::of(&store_with(&path, audits).connection, None).unwrap()
}

pub fn column<T: FromSql>(store: &Store, sql: &str) -> Vec<T> {
    store.connection.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn row_counts(store: &Store) -> [u32; 4] {
    ["documents", "evaluations", "findings", "audits"].map(|t| column(store, &format!("SELECT count(*) FROM {t}"))[0])
}

#[test]
fn an_audit_lands_in_the_right_columns() {
    let (_folder, path) = scratch();
    let store = store_with(&path, &[examples::faulty()]);
    let row = |columns: &str, table: &str| {
        column::<String>(&store, &format!("SELECT concat_ws('|', {columns}) FROM {table}")).concat()
    };
    assert_eq!(
        row("path, status, fcc_id, grantee, checked, unchecked", "documents"),
        "gateway.pdf|audited|2ZZZZ-GW1|2ZZZZ|6|1"
    );
    assert_eq!(
        row("method, frequency_mhz, stated, recomputed, exposure_limit, unit, passes, page", "evaluations"),
        "mpe|2437.0|0.158|0.015804|1.0|mW/cm2|1|2"
    );
    assert_eq!(
        row("rule, severity, text, expected, effect, page", "findings"),
        "power-density|warning|0.15800|0.015804|overstates|2"
    );
}

#[test]
fn a_new_result_replaces_every_row_of_the_old() {
    let (_folder, path) = scratch();
    let name = "'); DROP TABLE documents; --";
    let mut store = store_with(&path, &[faulty_at(name), faulty_at(name)]);
    assert_eq!(row_counts(&store), [1, 1, 1, 1]);
    store.save(&record(&Audit::failed(name, "gone"))).unwrap();
    assert_eq!(row_counts(&store), [1, 0, 0, 1]);
}

#[test]
fn a_second_writer_is_refused_until_the_first_has_gone_but_readers_are_not() {
    let (_folder, path) = scratch();
    let first = store_with(&path, &[examples::faulty()]);
    assert!(matches!(Store::open(&path), Err(Problem::InUse)));
    assert_eq!(Summary::of(&snapshot(&path).unwrap(), None).unwrap().totals.audited, 1);
    drop(first);
    assert_eq!(row_counts(&Store::open(&path).unwrap()), [1, 1, 1, 1]);
}

#[test]
fn a_full_disk_keeps_every_earlier_result_and_no_part_of_the_last() {
    let (_folder, path) = scratch();
    let mut store = store_with(&path, &[]);
    store.connection.pragma_update(None, "max_page_count", 20).unwrap();
    let mut attempts = (0..1000).map(|n| (n, store.save(&record(&faulty_at(&n.to_string())))));
    let (saved, refusal) = attempts.find(|(_, outcome)| outcome.is_err()).unwrap();
    assert!(saved > 0 && matches!(refusal, Err(Problem::Full)), "{refusal:?}");
    drop(store);
    assert_eq!(row_counts(&Store::open(&path).unwrap()), [saved; 4]);
}

#[test]
fn other_files_are_refused_and_left_as_they_are() {
    let (folder, path) = scratch();
    Connection::open(&path).unwrap().execute_batch("CREATE TABLE documents (title)").unwrap();
    for content in [fs::read(&path).unwrap(), b"a report, named by mistake".to_vec()] {
        fs::write(&path, &content).unwrap();
        assert!(matches!(Store::open(&path), Err(Problem::Foreign)));
        assert_eq!(fs::read(&path).unwrap(), content);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn a_later_schema_is_refused() {
    let (_folder, path) = scratch();
    store_with(&path, &[]).connection.pragma_update(None, "user_version", 99).unwrap();
    assert!(matches!(Store::open(&path), Err(Problem::Version(99))));
}

#[test]
fn a_database_of_schema_version_1_can_be_summarised_reused_and_extended() {
    let (_folder, path) = scratch();
    Connection::open(&path).unwrap().execute_batch(include_str!("version-1.sql")).unwrap();
    let mut store = Store::open(&path).unwrap();
    let then = Fingerprints { result: "0123456789abcdef".to_owned(), failure: String::new() };
    let audit = store.audit_of_content(&"ab".repeat(32), &then).unwrap().unwrap();
    assert_eq!(audit.findings[0].location.text, "0.15800");
    store.save(&record(&examples::faulty())).unwrap();
    assert_eq!(Summary::of(&store.connection, None).unwrap().totals.with_mistakes, 2);
}

#[test]
fn merging_keeps_the_later_result_of_each_path_and_can_be_repeated() {
    let ((_a, whole), (_b, part)) = (scratch(), scratch());
    let mut store = store_with(&whole, &["mine", "stale", "fresh"].map(|path| Audit::new(path, Status::Unread)));
    let date = |store: &Store, year: u32, paths: &str| {
        let sql = format!("UPDATE documents SET audited_at = '{year}' WHERE path IN ({paths})");
        store.connection.execute_batch(&sql).unwrap();
    };
    let other = store_with(&part, &["theirs", "stale", "fresh"].map(faulty_at));
    date(&store, 2001, "'stale'");
    date(&other, 2002, "'stale', 'fresh'");
    assert_eq!([(); 2].map(|()| store.merge(&snapshot(&part).unwrap()).unwrap()), [2, 0]);
    let audited: Vec<String> = column(&store, "SELECT path FROM documents WHERE status = 'audited' ORDER BY 1");
    assert_eq!(audited, ["stale", "theirs"]);
    assert_eq!(row_counts(&store), [4, 2, 2, 4]);
}

#[test]
fn the_summary_counts_documents_and_not_findings_or_notes() {
    let document = |path: &str, fcc_id: &str, severities: &[Severity], ratios: &[f64]| {
        let mut audit = Audit { fcc_id: Some(fcc_id.to_owned()), ..faulty_at(path) };
        audit.findings =
            severities.iter().map(|&severity| crate::Finding { severity, ..examples::finding() }).collect();
        let evaluation = |&ratio| crate::Evaluation { ratio: Some(ratio), ..audit.evaluations[0].clone() };
        audit.evaluations = ratios.iter().map(evaluation).collect();
        audit
    };
    let summary = summary_of(&[
        document("far over", "2ZZZZ-1", &[Severity::Error, Severity::Error], &[7.0, 1.0]),
        document("slip", "2ZZZZ-2", &[Severity::Warning], &[0.25]),
        document("close", "2ZZZZ-3", &[Severity::Note], &[0.1, 0.95]),
        document("clean", "ZZZ-4", &[], &[0.5]),
        Audit::failed("empty", "the file is empty"),
    ]);
    let count =
        |name: &str, n: u32, of: u32, share: f64| json!({"name": name, "documents": n, "of": of, "share": share});
    assert_eq!(json!(summary.by_rule), json!([count("power-density", 2, 4, 0.5)]));
    assert_eq!(json!(summary.by_method), json!([count("mpe", 2, 4, 0.5)]));
    assert_eq!(json!(summary.by_grantee), json!([count("2ZZZZ", 2, 3, 2.0 / 3.0), count("ZZZ", 0, 1, 0.0)]));
    assert_eq!(Vec::from_iter(summary.in_doubt.iter().map(|d| (&*d.path, d.errors))), [("far over", 2)]);
    assert_eq!(Vec::from_iter(summary.closest_to_limit.iter().map(|close| close.ratio)), [0.95, 0.5, 0.25, 7.0]);
    assert_eq!(json!(summary.reasons), json!([{"status": "failed", "reason": "the file is empty", "documents": 1}]));
}

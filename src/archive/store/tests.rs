use rusqlite::types::FromSql;

use super::*;
use crate::archive::summary::Summary;
use crate::filing::{self, Filing, Kind, Reading};
use crate::outcome::{Audit, Status};
use crate::report::examples;

/// What the last release of schema version 1 wrote for four filings: an exhibit over its limit, a sound one, a manual
/// and an empty file. Every later rfaudit must open it, so it never changes.
const VERSION_1: &[u8] = include_bytes!("version-1.sqlite");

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

pub fn faulty_at(path: &str) -> Audit {
    Audit { path: path.to_owned(), ..examples::faulty() }
}

fn filing_record(filing: Filing) -> FilingRecord {
    FilingRecord { filing, stamp: None, fingerprint: None }
}

pub fn filing_with(path: &str, exhibit: Audit) -> Filing {
    let mut member = Reading::failed(&exhibit.path, "").member;
    let (findings, lab) = (exhibit.findings.clone(), exhibit.lab.clone());
    (member.kind, member.problem, member.failed, member.audit) = (Kind::Exposure, None, false, Some(exhibit));
    Filing { documents: vec![member], findings, lab, ..Filing::new(path, filing::Status::Reviewed) }
}

pub fn summary_of(audits: &[Audit]) -> Summary {
    summary_with(audits, Vec::new())
}

pub fn summary_with(audits: &[Audit], filings: Vec<Filing>) -> Summary {
    let (_folder, path) = scratch();
    let mut store = store_with(&path, audits);
    filings.into_iter().for_each(|filing| store.save_filing(&filing_record(filing)).unwrap());
    Summary::of(&store.connection, None).unwrap()
}

pub fn column<T: FromSql>(store: &Store, sql: &str) -> Vec<T> {
    store.connection.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn row_counts(store: &Store) -> [u32; 4] {
    ["documents", "evaluations", "findings", "audits"].map(|t| column(store, &format!("SELECT count(*) FROM {t}"))[0])
}

#[test]
fn an_audit_lands_in_the_right_columns() {
    let [lab, report_number, date, model] = ["Lab", "R-1", "2024-02-01", "GW"].map(|text| Some(text.to_owned()));
    let (_folder, path) = scratch();
    let store = store_with(&path, &[Audit { lab, report_number, date, model, ..examples::faulty() }]);
    let row = |columns: &str, table: &str| {
        column::<String>(&store, &format!("SELECT concat_ws('|', {columns}) FROM {table}")).concat()
    };
    assert_eq!(
        row("path, status, fcc_id, grantee, checked, unchecked", "documents"),
        "gateway.pdf|audited|2ZZZZ-GW1|2ZZZZ|6|1"
    );
    assert_eq!(
        row("outcome, complete, lab, report_number, date, model", "documents"),
        "findings|1|Lab|R-1|2024-02-01|GW"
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
    store.connection.pragma_update(None, "max_page_count", 40).unwrap();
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

/// Every value of version 1's tables.
fn old_rows(database: &Connection) -> Vec<rusqlite::types::Value> {
    let tables = [("documents", 12), ("evaluations", 18), ("findings", 13), ("audits", 2)];
    let values = tables.map(|(table, columns)| {
        let mut statement = database.prepare(&format!("SELECT * FROM {table} ORDER BY rowid")).unwrap();
        let rows = statement.query_map([], |row| Ok(Vec::from_iter((0..columns).map(|index| row.get_unwrap(index)))));
        Vec::from_iter(rows.unwrap().flat_map(Result::unwrap))
    });
    values.concat()
}

#[test]
fn a_database_of_version_1_migrates_whole_and_to_the_schema_of_a_new_one() {
    let ((_a, path), (_b, new)) = (scratch(), scratch());
    fs::write(&path, VERSION_1).unwrap();
    let before = old_rows(&Connection::open(&path).unwrap());
    let mut store = Store::open(&path).unwrap();
    assert_eq!((row_counts(&store)[0], old_rows(&store.connection)), (4, before));
    let outcomes: Vec<Option<String>> = column(&store, "SELECT outcome FROM documents ORDER BY path");
    assert_eq!(outcomes, [Some("findings".to_owned()), Some("incomplete".to_owned()), None, None]);
    let schema = |store: &Store| column::<Option<String>>(store, "SELECT sql FROM sqlite_schema ORDER BY name");
    assert_eq!(schema(&store), schema(&store_with(&new, &[])));
    store.save(&record(&examples::faulty())).unwrap();
    drop(store);
    assert_eq!(row_counts(&Store::open(&path).unwrap())[0], 5);
}

#[test]
fn a_database_of_version_1_is_summarised_and_merged_without_being_changed_and_nothing_in_it_is_verified() {
    let ((_a, old), (_b, whole)) = (scratch(), scratch());
    fs::write(&old, VERSION_1).unwrap();
    let mut store = store_with(&whole, &[]);
    assert_eq!(store.merge(&snapshot(&old).unwrap()).unwrap(), (4, 0));
    let summaries =
        [&snapshot(&old).unwrap(), &store.connection].map(|it| serde_json::json!(Summary::of(it, None).unwrap()));
    assert_eq!(summaries[0], summaries[1]);
    let outcomes = serde_json::json!({"verified": 0, "findings": 1, "incomplete": 1, "from_version_1": 2});
    assert_eq!((&summaries[0]["outcomes"], &summaries[0]["over_limit"][0]["fcc_id"]), (&outcomes, &"2ZZZZ-1".into()));
    assert_eq!(fs::read(&old).unwrap(), VERSION_1);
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
    assert_eq!([(); 2].map(|()| store.merge(&snapshot(&part).unwrap()).unwrap().0), [2, 0]);
    let audited: Vec<String> = column(&store, "SELECT path FROM documents WHERE status = 'audited' ORDER BY 1");
    assert_eq!(audited, ["stale", "theirs"]);
    assert_eq!(row_counts(&store), [4, 2, 2, 4]);
}

#[test]
fn a_filing_takes_its_exhibits_rows_along_when_it_is_merged_or_replaced() {
    let ((_a, whole), (_b, part)) = (scratch(), scratch());
    let mut other = store_with(&part, &[faulty_at("loose")]);
    other.save_filing(&filing_record(filing_with("/m/2ZZZZ-7.zip", Audit { fcc_id: None, ..faulty_at("a") }))).unwrap();
    let mut store = store_with(&whole, &[]);
    assert_eq!([(); 2].map(|()| store.merge(&snapshot(&part).unwrap()).unwrap()), [(1, 1), (0, 0)]);
    let rows = "SELECT concat_ws('|', f.outcome, f.fcc_id, d.fcc_id, rule)
                FROM filings f JOIN documents d ON d.filing_id = f.id JOIN filing_findings USING (filing_id)";
    assert_eq!(column::<String>(&store, rows), ["findings|2ZZZZ-7|2ZZZZ-7|power-density"]);
    store.save_filing(&filing_record(Filing::failed("/m/2ZZZZ-7.zip", "gone"))).unwrap();
    assert_eq!((row_counts(&store), column::<u32>(&store, "SELECT count(*) FROM filing_findings")), ([1; 4], vec![0]));
}

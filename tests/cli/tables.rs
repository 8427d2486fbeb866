//! Tables as spreadsheets save them, and as they are written for spreadsheets.

use serde_json::{Value, json};

use crate::{CURVE, L_POLYNOMIAL, run};

fn answers(input: impl AsRef<[u8]>) -> Vec<(Value, Value)> {
    let records = run("zeta --input - --json", input).records();
    records
        .iter()
        .map(|record| (record["id"].clone(), record.get("l_polynomial").unwrap_or(&record["error"]).clone()))
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_answers_of_the_clean_file() {
    // The second is supersingular.
    let expected = vec![(json!("é"), json!(L_POLYNOMIAL)), (json!("007"), json!(["1", "0", "7"]))];
    let clean = format!("id,p,n,equation\né,3,2,{CURVE}\n007,7,,\"[x^3 + x, 0]\"\n");
    let with =
        |separator: &str| format!("id;p;n;equation\né;3;2;{CURVE}\n007;7;;[x^3 + x, 0]\n").replace(';', separator);
    for text in [
        clean.clone(),
        with(";"),
        with("\t"),
        with("|"),
        with(" ; "),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{}", clean.trim_end()),
        format!("sep=;\n{}", with(";")),
        format!(
            "Curves y^2 = f for the seminar,,,\n,,,\n\n{}",
            clean.replace("\n007", "\n,,,\n\nid,p,n,equation\n007")
        ),
        format!("Equation;Notes;P;N; ID \n{CURVE};\"two\nlines\";3,0;2.0;é\n'x^3 + x;;7;;'007\n;;;;\n"),
        format!("label\tq\tf\th\né\t9\t{}\t\n007\t7\t[0, 1, 0, 1]\t\n", &CURVE[6..]),
    ] {
        assert_eq!(answers(&text), expected, "{text:?}");
    }
    assert_eq!(answers(clean.chars().map(|c| c as u8).collect::<Vec<_>>()), expected, "Windows-1252");
    assert_eq!(answers(with("\t").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected, "UTF-16");
}

#[test]
fn a_bad_row_is_named_by_its_line_and_costs_only_itself() {
    for end in ["\n", "\r\n"] {
        let text = "A title\np,equation\n7,[x^3 + x, 0]\n\n3.000,x^3 + x\n7,#NAME?\n7,x^3 + x\n".replace('\n', end);
        let records = run("zeta --input - --json", text).records();
        for (record, (line, cause)) in records.iter().zip([(3, "more cells"), (5, "decimal point"), (6, "spreadsheet")])
        {
            assert!(record["line"] == line && record["error"].as_str().unwrap().contains(cause), "{record}");
        }
        assert_eq!(records[3]["jacobian_order"], "8");
    }
    let twice = run("zeta --input -", "p,equation,p\n7,x^3 + x,5\n");
    assert!(twice.status == Some(2) && twice.messages.contains("two columns"), "{}", twice.messages);
}

#[test]
fn a_table_without_rows_gets_a_message_but_an_empty_shard_does_not() {
    for call in ["zeta --input -", "zeta --input - --shard 2/2"] {
        let empty = run(call, "p,equation\n,\n");
        assert!(empty.status == Some(0) && empty.messages.contains("no records"), "{call}");
    }
    assert_eq!(run("zeta --input - --shard 2/2", "p,equation\n7,x^3 + x\n").messages, "");
}

#[test]
fn a_formatted_prime_is_read_unless_it_may_have_lost_digits() {
    let answer = |p: &str| run("zeta --input - --json", format!("p;equation\n{p};x^3 + x\n")).records().remove(0);
    for p in ["1,019", "1.019", "1 019", "1.019E+03", "1,01900e3", "1019.00"] {
        // The curve is supersingular, since 1019 is 3 modulo 4.
        assert_eq!(answer(p)["jacobian_order"], "1020", "{p}");
    }
    for (p, cause) in [("1.01E+03", "lost digits"), ("1.0195E+03", "not an integer"), ("#N/A", "not a number")] {
        assert!(answer(p)["error"].as_str().unwrap().contains(cause), "{p}");
    }
}

#[test]
fn the_output_is_safe_in_a_spreadsheet_and_is_valid_input() {
    let ids = ["=1+1", "+x", "@sum", "-2", "007", "1e5", "3-4", "Mar 1", "TRUE", "a, \"b\""];
    let record = |id: &&str| {
        json!({"id": id, "p": 3, "n": 20, "equation": "y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2"}).to_string() + "\n"
    };
    let input: String = ids.iter().map(record).collect();
    let table = run("zeta --input - --format csv", input.clone() + "oops\n").output;
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let header = reader.headers().unwrap().clone();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let cell = |row: usize, key: &str| &rows[row][header.iter().position(|heading| heading == key).unwrap()];
    for (row, id) in ids[..9].iter().enumerate() {
        assert_eq!(cell(row, "id"), format!("'{id}"));
    }
    assert_eq!((cell(9, "id"), cell(9, "p"), cell(10, "line")), (ids[9], "3", "11"));
    let expected = run("zeta --input - --json", &input).records();
    assert_eq!(cell(0, "jacobian_order"), format!("'{}", expected[0]["jacobian_order"].as_str().unwrap()));
    assert_eq!(run("zeta --input - --json", &table).records()[..10], expected);
}

#[test]
fn every_subcommand_writes_a_table() {
    for (call, key) in [
        ("plan --field 9 --genus 2", "working_digits"),
        ("kloosterman --field 9 t", "trace_counts"),
        ("family --field 9 'x^3 + s*x + 1' --values - --verify", "value"),
        ("search --field 3^7 --genus 1", "cofactor"),
        ("zeta --field 7 'x^3 + x' --frobenius 2", "frobenius_matrix"),
        ("zeta --primes 2..2 'x^3 + x' --counts-only", "bad_reduction"),
    ] {
        let table = run(&format!("{call} --format csv"), "t\n").output;
        let mut reader = csv::Reader::from_reader(table.as_bytes());
        let column = reader.headers().unwrap().iter().position(|heading| heading == key).expect(call);
        assert!(!reader.records().next().expect(call).unwrap()[column].is_empty(), "{table}");
    }
}

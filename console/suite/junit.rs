//! Results as JUnit XML, which CI services show as a table of tests.

use super::CaseResult;
use brasa_machine::Outcome;
use brasa_machine::wording::xml;

/// A report with one suite, and a class for each cartridge.
pub(crate) fn junit(results: &[CaseResult]) -> String {
    let counted = |tag| results.iter().filter(|result| problem_tag(result) == Some(tag)).count();
    let totals = format!(
        r#"name="brasa" tests="{}" failures="{}" errors="{}" time="{:.3}""#,
        results.len(),
        counted("failure"),
        counted("error"),
        results.iter().fold(0.0, |total, result| total + result.time.as_secs_f64()),
    );
    let cases: String = results.iter().map(test_case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites {totals}>\n  <testsuite {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn problem_tag(result: &CaseResult) -> Option<&'static str> {
    match result.outcome {
        Outcome::Fine => None,
        Outcome::Failed => Some("failure"),
        _ => Some("error"),
    }
}

fn test_case(result: &CaseResult) -> String {
    let name = xml(&result.case.name());
    let class = xml(&result.case.cartridge.clone().unwrap_or_default().to_string_lossy());
    let time = result.time.as_secs_f64();
    let mut case = format!(r#"    <testcase name="{name}" classname="{class}" time="{time:.3}">"#);
    if let Some(tag) = problem_tag(result) {
        let headline = xml(result.message.lines().next().unwrap_or_default());
        case += &format!(r#"<{tag} message="{headline}">{}</{tag}>"#, xml(&result.message));
    }
    if !result.notices.is_empty() {
        case += &format!("<system-err>{}</system-err>", xml(&result.notices.join("\n")));
    }
    case + "</testcase>\n"
}

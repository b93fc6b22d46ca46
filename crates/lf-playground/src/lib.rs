//! The half of the playground that runs in a worker: it answers the page's requests, in JSON.
//!
//! A request carries all that its answer depends on, and an [`Engine`] keeps earlier results only
//! to save time. So the page stops long work by ending the worker, and loses nothing.
//! `playground/src/protocol.ts` has the types of both sides. A field whose name ends in `Html`
//! is markup, in which all that the user wrote is escaped; every other string is plain text.

mod browser;
mod calculus;
mod choices;
mod elimination;
mod problem;
mod proof;
mod request;
mod verdicts;

use lf_driver::{DEFAULT_TIMEOUT, Format, Searches, Subject};
use lf_logic::{Error, Logic};
use lf_report::{Elimination, Report};
use problem::Problem;
use request::{Claims, Export, Question, Request};
use serde_json::{Value, json};

type Answer = Result<Value, Problem>;

/// Takes each message that is sent before the answer.
pub type Post = fn(&Value);

/// Answers one request after another.
pub struct Engine {
    post: Post,
    /// For the logic of the last request.
    bench: Option<Bench>,
}

/// One logic, and what is known about it.
struct Bench {
    text: String,
    logic: Logic,
    searches: Searches,
    report: Option<(Claims, Report)>,
    /// With the text of its proof file.
    elimination: Option<(String, Elimination)>,
}

impl Engine {
    /// An engine that knows no logic yet.
    pub fn new(post: Post) -> Engine {
        Engine { post, bench: None }
    }

    /// The message `{"answer": …}`, or else `{"problem": …}`.
    pub fn answer(&mut self, request: &str) -> Value {
        let request = serde_json::from_str(request);
        let request = request.map_err(|cause| Error::new(format!("bad request: {cause}")).into());
        match request.and_then(|request| self.dispatch(request)) {
            Ok(answer) => json!({"answer": answer}),
            Err(problem) => json!({"problem": problem}),
        }
    }

    fn dispatch(&mut self, request: Request) -> Answer {
        let (text, question) = match request {
            Request::Examples => return Ok(calculus::examples()),
            Request::Decode { bytes } => return Ok(lf_logic::decode(&bytes).into()),
            Request::About { logic, question } => (logic, question),
        };
        let bench = match self.bench.take().filter(|bench| bench.text == text) {
            Some(known) => known,
            None => Bench::new(text)?,
        };
        self.bench.insert(bench).answer(question, self.post)
    }
}

impl Bench {
    fn new(text: String) -> Result<Bench, Error> {
        let logic = Logic::from_text(&text)?;
        let searches = Searches::new(&logic, DEFAULT_TIMEOUT);
        Ok(Bench { text, logic, searches, report: None, elimination: None })
    }

    fn answer(&mut self, question: Question, post: Post) -> Answer {
        match question {
            Question::Calculus => Ok(calculus::describe(&self.logic)),
            Question::Verdicts { claims } => self.verdicts(claims, post),
            Question::Proof { proof } => self.proof(&proof),
            Question::Rules { site } => self.rules(&site),
            Question::Choose { site, choice } => self.choose(&site, &choice),
            Question::Reopen { proof, step } => self.reopen(&proof, step),
            Question::Finish { proof, step } => self.finish(&proof, step),
            Question::Stage { proof, reductions } => self.stage(&proof, reductions),
            Question::Export { subject, format } => self.export(&subject, format.into()),
        }
    }

    fn export(&mut self, subject: &Export, format: Format) -> Answer {
        let render = |subject: Subject| match subject.render(format, &Default::default()) {
            Ok(text) => Ok(Value::from(text)),
            Err(cause) => Err(Error::new(cause.to_string()).into()),
        };
        let logic = self.logic.clone();
        match subject {
            Export::Verdicts { claims } => {
                render(Subject::Reports(&[(&logic, self.report(*claims, None)?)]))
            }
            Export::Proof { proof } => self.with_draft(proof, |_, logic, draft| {
                render(Subject::Goal(logic, &draft.checked()?.ok_or_else(proof::unfinished)?))
            }),
            Export::Elimination { proof } => {
                let logic = logic.for_goal(self.outline(proof)?.goal());
                render(Subject::Elimination(&logic, self.elimination(proof)?, true))
            }
        }
    }
}

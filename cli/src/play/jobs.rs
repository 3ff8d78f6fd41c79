//! Runs a worker for each question, and stops it when its answer is late or no longer wanted.

use super::protocol::{Answer, NamedFile, Question, to_json};
use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{env, thread};

const MOST_SECONDS: u64 = 60;
const MOST_WORKERS: usize = 16;

pub struct Jobs {
    program: PathBuf,
    files: Vec<NamedFile>,
    /// By channel.
    running: Mutex<HashMap<String, Job>>,
}

struct Job {
    serial: u64,
    events: Sender<Event>,
}

enum Event {
    Answered(io::Result<Vec<u8>>),
    Superseded,
}

impl Jobs {
    pub fn new(files: Vec<NamedFile>) -> io::Result<Jobs> {
        Ok(Jobs { program: env::current_exe()?, files, running: Mutex::default() })
    }

    /// The answer as JSON.
    pub fn ask(&self, question: &Question) -> Vec<u8> {
        let (sender, events) = mpsc::channel();
        if let Some(refusal) = self.admit(question, sender.clone()) {
            return to_json(&refusal);
        }
        let answer = self.run(question, sender, &events);
        self.running().retain(|channel, job| (channel, job.serial) != (&question.channel, question.serial));
        answer.unwrap_or_else(|error| to_json(&Answer::failure(format!("cannot run the parser: {error}"))))
    }

    /// Gives the question its channel, or else the answer that it gets in place of a worker's.
    fn admit(&self, question: &Question, events: Sender<Event>) -> Option<Answer> {
        let mut running = self.running();
        match running.get(&question.channel) {
            // A long question may be overtaken on its way here.
            Some(job) if job.serial >= question.serial => return Some(Answer::Superseded),
            Some(job) => _ = job.events.send(Event::Superseded),
            None if running.len() >= MOST_WORKERS => return Some(Answer::failure("too many parses are running")),
            None => {}
        }
        running.insert(question.channel.clone(), Job { serial: question.serial, events });
        None
    }

    fn run(&self, question: &Question, sender: Sender<Event>, events: &Receiver<Event>) -> io::Result<Vec<u8>> {
        let mut line = to_json(&(question, &self.files));
        line.push(b'\n');
        let mut command = Command::new(&self.program);
        command.arg("play-worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut worker = command.spawn()?;
        let (mut stdin, mut stdout) = worker.stdin.take().zip(worker.stdout.take()).expect("both are piped");
        thread::spawn(move || {
            let mut json = Vec::new();
            let read = stdin.write_all(&line).and_then(|()| stdout.read_to_end(&mut json));
            _ = sender.send(Event::Answered(read.map(|_| json)));
            // Only now may its input end, which would stop it.
            drop(stdin);
        });
        let event = events.recv_timeout(Duration::from_secs(question.seconds.min(MOST_SECONDS)));
        if !matches!(event, Ok(Event::Answered(Ok(_)))) {
            _ = worker.kill();
        }
        let status = worker.wait()?;
        Ok(match event {
            Ok(Event::Answered(Ok(json))) if status.success() => json,
            Ok(Event::Answered(_)) => {
                to_json(&Answer::failure(format!("the parser died, perhaps for want of memory ({status})")))
            }
            Ok(Event::Superseded) => to_json(&Answer::Superseded),
            Err(_) => to_json(&Answer::Timeout),
        })
    }

    fn running(&self) -> MutexGuard<'_, HashMap<String, Job>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

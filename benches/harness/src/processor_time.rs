//! The processor time of child processes.

use crate::Result;

/// The seconds, user and system, of all the children that have ended so far, and of theirs.
#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn of_children() -> Result<f64> {
    let mut usage = std::mem::MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to room for one `rusage`.
    if unsafe { libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr()) } != 0 {
        return Err(std::io::Error::last_os_error().into());
    }
    // SAFETY: an `rusage` holds only integers, and all were zeroed.
    let usage = unsafe { usage.assume_init() };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(seconds(usage.ru_utime) + seconds(usage.ru_stime))
}

#[cfg(not(unix))]
pub(crate) fn of_children() -> Result<f64> {
    Err("processor time is measured only on Unix".into())
}

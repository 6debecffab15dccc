//! Fetching a URL within a policy's limits.

use std::io::Read;
use std::time::Duration;

use crate::{Error, ErrorKind, Limit, Location, Policy};

pub(crate) fn fetch(location: &Location, policy: &Policy) -> Result<Vec<u8>, Error> {
    let failed = |cause: ureq::Error| match cause {
        ureq::Error::Timeout(_) => policy.over_limit(Limit::DownloadSeconds, &format!("the time to fetch {location}")),
        ureq::Error::StatusCode(status) => {
            Error::new(ErrorKind::Unreadable, format!("cannot fetch {location}: the server answered {status}"))
        }
        cause => Error::new(ErrorKind::Unreadable, format!("cannot fetch {location}: {cause}")),
    };
    // ureq follows redirects to http and https only, so a server cannot point at a local file.
    let agent: ureq::Agent = ureq::Agent::config_builder()
        .timeout_global(Some(Duration::from_secs(policy.limit(Limit::DownloadSeconds).min(u32::MAX.into()))))
        .user_agent(concat!("sixml/", env!("CARGO_PKG_VERSION")))
        .build()
        .into();
    let response = agent.get(location.as_str()).call().map_err(failed)?;
    let most = policy.limit(Limit::DownloadBytes);
    let mut bytes = Vec::new();
    // ureq's own limit counts compressed bytes; this one counts what we keep.
    let mut body = response.into_body().into_reader().take(most.saturating_add(1));
    body.read_to_end(&mut bytes).map_err(|cause| failed(cause.into()))?;
    if bytes.len() as u64 > most {
        return Err(policy.over_limit(Limit::DownloadBytes, &format!("the size of {location}")));
    }
    Ok(bytes)
}

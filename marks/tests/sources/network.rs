use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{Receiver, channel};

use sixml_dom::{MarkError, MarkFactory, OwnedDescriptor};
use sixml_marks::Sources;
use sixml_xml::{Limit, Policy};

use crate::folder::fails;

/// A server on loopback. It gives its address, and reports each path before it answers.
fn serve() -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let (sender, requests) = channel();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<_> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            let path = head[0].split(' ').nth(1).unwrap().to_owned();
            let status = if path == "/" { "200 OK" } else { "404 Not Found" };
            let body = "<html><head/><body><p>Open today</p></body></html>";
            sender.send(path).unwrap();
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len())
                .unwrap();
        }
    });
    (address, requests)
}

fn paragraph(sources: &Sources, url: &str) -> Result<String, MarkError> {
    let descriptor = OwnedDescriptor::sparce(url, &[("selector", "p")]).unwrap();
    sources.sparce_factory().create(descriptor.as_descriptor())?.excerpt()
}

#[test]
fn each_url_is_fetched_once_whoever_reads_it() {
    let (site, requests) = serve();
    let sources = Sources::new(Policy::closed().allow_network(true));
    let pointer = OwnedDescriptor::xpointer(&format!("{site}/#element(/1/2)")).unwrap();
    for _ in 0..2 {
        assert_eq!(paragraph(&sources, &site).unwrap(), "Open today");
        assert_eq!(
            sources.xpointer_factory().create(pointer.as_descriptor()).unwrap().excerpt().unwrap(),
            "Open today"
        );
        fails(paragraph(&sources, &format!("{site}/gone")), "404");
    }
    assert_eq!(requests.try_iter().collect::<Vec<_>>(), ["/", "/gone"]);
}

#[test]
fn the_network_is_used_only_when_allowed_and_within_limits() {
    let (site, requests) = serve();
    fails(paragraph(&Sources::new(Policy::closed()), &site), "--allow-net");
    assert_eq!(requests.try_iter().count(), 0);
    let tight = Policy::closed().allow_network(true).with_limit(Limit::DownloadBytes, 10);
    fails(paragraph(&Sources::new(tight), &site), "download-bytes");
}

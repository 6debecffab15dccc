//! `http://exslt.org/dates-and-times`: the current time, the parts of a date, and `format-date()`.

use chrono::{Datelike, Local, NaiveDate};
use sixml_xpath::Error;
use sixml_xpath::internal::{Datum, Text, Type};

use super::{Arguments, Runtime, Signature};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    DateTime,
    Format,
    LeapYear,
    Number(fn(&Moment) -> Option<f64>),
    String(fn(&Moment) -> Option<String>),
}

/// A value of one of XML Schema's date and time types. Each has some of these parts.
#[derive(Debug, Default)]
pub(crate) struct Moment {
    year: Option<i32>,
    month: Option<u32>,
    day: Option<u32>,
    time: Option<(u32, u32, f64)>,
    /// As written: empty, `Z` or `+hh:mm`.
    zone: String,
}

pub(crate) fn now() -> String {
    Local::now().to_rfc3339_opts(chrono::SecondsFormat::Secs, true)
}

pub(super) fn named(local: &str) -> Signature<Function> {
    let number = |part| Some((Function::Number(part), 0..=1, Type::Number));
    let string = |part| Some((Function::String(part), 0..=1, Type::String));
    match local {
        "date-time" => Some((Function::DateTime, 0..=0, Type::String)),
        "format-date" => Some((Function::Format, 2..=2, Type::String)),
        "leap-year" => Some((Function::LeapYear, 0..=1, Type::Unknown)),
        "date" => string(|moment| {
            let (year, month, day) = (moment.year?, moment.month?, moment.day?);
            Some(format!("{}{:04}-{month:02}-{day:02}{}", if year < 0 { "-" } else { "" }, year.abs(), moment.zone))
        }),
        "time" => string(|moment| {
            let (hour, minute, second) = moment.time?;
            Some(format!("{hour:02}:{minute:02}:{}{second}{}", if second < 10.0 { "0" } else { "" }, moment.zone))
        }),
        "month-name" => string(|moment| moment.field('M', 4)),
        "month-abbreviation" => string(|moment| moment.field('M', 3)),
        "day-name" => string(|moment| moment.field('E', 4)),
        "day-abbreviation" => string(|moment| moment.field('E', 3)),
        "year" => number(|moment| moment.year.map(f64::from)),
        "month-in-year" => number(|moment| moment.count('M').map(f64::from)),
        "week-in-year" => number(|moment| moment.count('w').map(f64::from)),
        "week-in-month" => number(|moment| moment.count('W').map(f64::from)),
        "day-in-year" => number(|moment| moment.count('D').map(f64::from)),
        "day-in-month" => number(|moment| moment.count('d').map(f64::from)),
        "day-of-week-in-month" => number(|moment| moment.count('F').map(f64::from)),
        "day-in-week" => number(|moment| Some(moment.date()?.weekday().number_from_sunday().into())),
        "hour-in-day" => number(|moment| moment.count('H').map(f64::from)),
        "minute-in-hour" => number(|moment| moment.count('m').map(f64::from)),
        "second-in-minute" => number(|moment| Some(moment.time?.2)),
        _ => None,
    }
}

pub(super) fn call<'a, R: Runtime<'a>>(
    function: Function,
    arguments: &Arguments<'a, '_, R>,
) -> Result<Datum<'a, R::Node>, Error> {
    let moment = if arguments.all.is_empty() {
        Moment::parse(arguments.runtime.now())
    } else {
        Moment::parse(&arguments.string(0)?)
    };
    let string = |text: Option<String>| Datum::String(Text::Owned(text.unwrap_or_default()));
    Ok(match function {
        Function::DateTime => string(Some(arguments.runtime.now().to_owned())),
        Function::Format => {
            string(moment.zip(Some(arguments.string(1)?)).and_then(|(moment, pattern)| moment.format(&pattern)))
        }
        Function::LeapYear => match moment.and_then(|moment| moment.year) {
            Some(year) => Datum::Boolean(calendar_date(year, 2, 29).is_some()),
            None => Datum::Number(f64::NAN),
        },
        Function::Number(part) => Datum::Number(moment.as_ref().and_then(part).unwrap_or(f64::NAN)),
        Function::String(part) => string(moment.as_ref().and_then(part)),
    })
}

/// XML Schema 1.0 has no year 0, and `chrono` has.
fn calendar_date(year: i32, month: u32, day: u32) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(if year < 0 { year + 1 } else { year }, month, day)
}

fn two_digits(text: &str, range: std::ops::RangeInclusive<u32>) -> Option<u32> {
    text.parse().ok().filter(|number| text.len() == 2 && !text.starts_with('+') && range.contains(number))
}

fn parse_time(text: &str) -> Option<(u32, u32, f64)> {
    let [hour, minute, second] = text.split(':').collect::<Vec<_>>()[..] else { return None };
    let (whole, fraction) = second.split_once('.').unwrap_or((second, "0"));
    two_digits(whole, 0..=59).filter(|_| !fraction.is_empty() && fraction.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some((two_digits(hour, 0..=23)?, two_digits(minute, 0..=59)?, second.parse().ok()?))
}

impl Moment {
    fn parse(text: &str) -> Option<Moment> {
        let text = Some(text.trim()).filter(|text| text.is_ascii())?;
        let (text, zone) = text.split_at(match text.as_bytes() {
            [.., b'Z'] => text.len() - 1,
            [.., b'+' | b'-', b'0'..=b'2', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9'] => text.len() - 6,
            _ => text.len(),
        });
        let mut moment = Moment { zone: zone.to_owned(), ..Moment::default() };
        let (date, time) = match text.split_once('T') {
            Some((date, time)) => (date, Some(time)),
            None if text.contains(':') => return Some(Moment { time: Some(parse_time(text)?), ..moment }),
            None => (text, None),
        };
        let (month, day) = match date.strip_prefix('-').unwrap_or(date).split('-').collect::<Vec<_>>()[..] {
            ["", "", day] => (None, Some(day)),
            ["", month] | ["", month, "", ""] => (Some(month), None),
            ["", month, day] => (Some(month), Some(day)),
            [year, ref rest @ ..] if year.len() >= 4 && rest.len() <= 2 && !year.starts_with('+') => {
                let year = year.parse::<i32>().ok().filter(|&year| year != 0)?;
                moment.year = Some(if date.starts_with('-') { -year } else { year });
                (rest.first().copied(), rest.get(1).copied())
            }
            _ => return None,
        };
        moment.month = month.map_or(Some(None), |month| two_digits(month, 1..=12).map(Some))?;
        moment.day = day.map_or(Some(None), |day| two_digits(day, 1..=31).map(Some))?;
        calendar_date(moment.year.unwrap_or(2000), moment.month.unwrap_or(1), moment.day.unwrap_or(1))?;
        if let Some(time) = time {
            moment.time = Some(parse_time(time).filter(|_| moment.date().is_some())?);
        }
        Some(moment)
    }

    fn date(&self) -> Option<NaiveDate> {
        calendar_date(self.year?, self.month?, self.day?)
    }

    /// The number that a letter of a pattern stands for. Weeks start on Monday.
    fn count(&self, letter: char) -> Option<u32> {
        Some(match letter {
            'y' => self.year?.unsigned_abs(),
            'M' => self.month?,
            'd' => self.day?,
            'D' => self.date()?.ordinal(),
            'w' => self.date()?.iso_week().week(),
            'W' => (self.day? + self.date()?.with_day(1)?.weekday().num_days_from_monday()).div_ceil(7),
            'F' => self.date()?.day().div_ceil(7),
            'H' => self.time?.0,
            'k' => (self.time?.0 + 23) % 24 + 1,
            'K' => self.time?.0 % 12,
            'h' => (self.time?.0 + 11) % 12 + 1,
            'm' => self.time?.1,
            's' => self.time?.2 as u32,
            'S' => ((self.time?.2.fract() * 1000.0).round() as u32).min(999),
            _ => return None,
        })
    }

    /// What a run of one letter in a pattern gives, if the value has that part.
    fn field(&self, letter: char, width: usize) -> Option<String> {
        let name = |name: &str| if width < 4 { &name[..3] } else { name }.to_owned();
        Some(match letter {
            'G' => if self.year? < 0 { "BC" } else { "AD" }.to_owned(),
            'y' if width == 2 => format!("{:02}", self.count('y')? % 100),
            'M' if width >= 3 => name(MONTHS[self.month? as usize - 1]),
            'E' => name(DAYS[self.date()?.weekday().num_days_from_sunday() as usize]),
            'a' => if self.time?.0 < 12 { "AM" } else { "PM" }.to_owned(),
            'z' | 'Z' if self.zone.is_empty() => return None,
            'z' => {
                if self.zone == "Z" {
                    "UTC".to_owned()
                } else {
                    format!("GMT{}", self.zone)
                }
            }
            'Z' => self.zone.replace('Z', "+0000").replace(':', ""),
            _ => {
                let digits = self.count(letter)?.to_string();
                "0".repeat(width.saturating_sub(digits.len())) + &digits
            }
        })
    }

    /// Follows a pattern of Java's `SimpleDateFormat`. A date cut short is the first moment of its period, and
    /// any other missing part is left out.
    fn format(mut self, pattern: &str) -> Option<String> {
        if self.year.is_some() {
            self = Moment {
                month: self.month.or(Some(1)),
                day: self.day.or(Some(1)),
                time: self.time.or(Some((0, 0, 0.0))),
                ..self
            };
        }
        let (mut out, mut quoted) = (String::new(), false);
        let mut pattern = pattern.chars().peekable();
        while let Some(c) = pattern.next() {
            if c == '\'' && pattern.next_if_eq(&c).is_none() {
                quoted = !quoted;
            } else if quoted || !c.is_ascii_alphabetic() {
                out.push(c);
            } else if "GyMdDwWFEaHkKhmsSzZ".contains(c) {
                let width = 1 + std::iter::from_fn(|| pattern.next_if_eq(&c)).count();
                out.extend(self.field(c, width));
            } else {
                return None;
            }
        }
        Some(out)
    }
}

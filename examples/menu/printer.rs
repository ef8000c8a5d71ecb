//! The printer's state, and what each key does to it.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    Enter,
    Back,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    English,
    Chinese,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Nozzle,
    Bed,
    Fan,
    Language,
    Stop,
}

pub const ITEMS: [Item; 5] = [
    Item::Nozzle,
    Item::Bed,
    Item::Fan,
    Item::Language,
    Item::Stop,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    Status,
    Menu,
    /// The menu, with the keys changing the chosen value.
    Editing,
    /// The menu, under a question.
    ConfirmingStop,
}

pub struct Printer {
    pub screen: Screen,
    /// An index into `ITEMS`.
    pub chosen: usize,
    pub language: Language,
    pub nozzle_celsius: u16,
    pub bed_celsius: u16,
    pub fan_percent: u16,
    /// `None` once the print is stopped.
    pub done_percent: Option<u32>,
}

impl Printer {
    pub fn new() -> Self {
        Self {
            screen: Screen::Status,
            chosen: 0,
            language: Language::English,
            nozzle_celsius: 205,
            bed_celsius: 60,
            fan_percent: 100,
            done_percent: Some(42),
        }
    }

    pub fn press(&mut self, key: Key) {
        match (self.screen, key, ITEMS[self.chosen]) {
            (Screen::Menu, Key::Up, _) => self.chosen = self.chosen.saturating_sub(1),
            (Screen::Menu, Key::Down, _) => self.chosen = (self.chosen + 1).min(ITEMS.len() - 1),
            (Screen::Menu, Key::Back, _) => self.screen = Screen::Status,
            (Screen::Menu, Key::Enter, Item::Language) => {
                self.language = match self.language {
                    Language::English => Language::Chinese,
                    Language::Chinese => Language::English,
                }
            }
            (Screen::Menu, Key::Enter, Item::Stop) => self.screen = Screen::ConfirmingStop,
            (Screen::Menu, Key::Enter, _) => self.screen = Screen::Editing,
            (Screen::Editing, Key::Up, item) => self.adjust(item, 5),
            (Screen::Editing, Key::Down, item) => self.adjust(item, -5),
            (Screen::ConfirmingStop, Key::Enter, _) => {
                self.screen = Screen::Status;
                self.done_percent = None;
            }
            (Screen::Status, Key::Enter, _)
            | (Screen::Editing | Screen::ConfirmingStop, Key::Enter | Key::Back, _) => {
                self.screen = Screen::Menu;
            }
            (Screen::Status | Screen::ConfirmingStop, ..) => {}
        }
    }

    fn adjust(&mut self, item: Item, step: i16) {
        let (value, most) = match item {
            Item::Nozzle => (&mut self.nozzle_celsius, 280),
            Item::Bed => (&mut self.bed_celsius, 110),
            Item::Fan => (&mut self.fan_percent, 100),
            Item::Language | Item::Stop => return,
        };
        *value = value.saturating_add_signed(step).min(most);
    }
}

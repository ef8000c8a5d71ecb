//! What the oven says, in each language. The font keeps the characters of this file.

pub struct Words {
    pub product: &'static str,
    pub heating: &'static str,
    pub target: &'static str,
    pub profiles: &'static str,
    pub profile_names: [&'static str; 4],
    pub door_is_open: &'static str,
}

pub const ENGLISH: Words = Words {
    product: "Reflow\noven",
    heating: "Heating",
    target: "to",
    profiles: "Profiles",
    profile_names: [
        "Leaded",
        "Lead-free, with a long soak",
        "Low melt",
        "Dry parts",
    ],
    door_is_open: "The door is open. Close it to go on.",
};

pub const CHINESE: Words = Words {
    product: "回流\n焊炉",
    heating: "正在加热",
    target: "目标",
    profiles: "温度曲线",
    profile_names: ["有铅", "无铅，延长恒温时间的曲线", "低温", "烘干元件"],
    door_is_open: "炉门已打开，请关门后继续。",
};

//! The simulated bus time of each scene. No real clock is read.
//!
//! `cargo bench` prints the time in milliseconds per frame. `cargo test` checks it against the
//! floor, the least time in which any driver could rewrite the changed words.

mod support;

use support::{Bus, Pace, Scene, Style};

fn main() {
    let has_flag = |flag| std::env::args().any(|argument| argument == flag);
    if has_flag("--bench") {
        print_table();
    } else if !has_flag("--list") {
        every_scene_is_within_three_percent_of_the_floor_on_every_bus();
        the_floor_can_be_missed_and_scrolling_goes_below_it();
        println!("Every scene is within 3% of the floor");
    }
}

fn every_scene_is_within_three_percent_of_the_floor_on_every_bus() {
    for scene in Scene::all(6) {
        for pace in Pace::BOTH {
            for (bus, style) in Bus::all(pace)
                .into_iter()
                .flat_map(|bus| [(bus, Style::PaintOver), (bus, Style::RedrawWithShadow)])
            {
                let ratio = scene.ours_ms(pace, bus, style) / scene.floor_ms(pace.on(bus));
                assert!(
                    (0.99..=1.03).contains(&ratio),
                    "{} on {bus:?}, {style:?}: {ratio}",
                    scene.name
                );
            }
        }
    }
}

fn the_floor_can_be_missed_and_scrolling_goes_below_it() {
    let scenes = Scene::all(3);
    let pace = Pace::BOTH[0];
    let clock = &scenes[0];
    let log = &scenes[6];
    assert!(clock.ours_ms(pace, Bus::Parallel8, Style::Redraw) > 1.5 * clock.floor_ms(pace));
    assert!(clock.peer_ms(pace) > 10.0 * clock.floor_ms(pace));
    assert!(log.ours_ms(pace, Bus::Parallel8, Style::Scroll) < 0.5 * log.floor_ms(pace));
}

fn print_table() {
    println!(
        "| Scene | Pace, us | Floor | Paint over | Redraw | Redraw, shadow | Hardware scroll | st7920 0.4.1 |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let scenes = Scene::all(31);
    for (pace, scene) in Pace::BOTH
        .into_iter()
        .flat_map(|pace| scenes.iter().map(move |scene| (pace, scene)))
    {
        let buses = Bus::all(pace);
        let floor = scene.floor_ms(pace);
        let serial = |style| format!("{:.2}", scene.ours_ms(pace, buses[0], style));
        println!(
            "| {} | {}/{} | {floor:.2} | {} | {} | {} | {} | {:.2} |",
            scene.name,
            pace.byte_us,
            pace.switch_us,
            serial(Style::PaintOver),
            serial(Style::Redraw),
            serial(Style::RedrawWithShadow),
            scene
                .scroll
                .map_or_else(String::new, |_| serial(Style::Scroll)),
            scene.peer_ms(pace),
        );
    }
}

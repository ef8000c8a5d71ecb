//! Prints the simulated bus time of each scene, in milliseconds a frame.

mod support;

use support::{Bus, Pace, Scene, Style};

fn main() {
    println!(
        "| Scene | Pace, us | Floor | Paint over | Redraw | Redraw, shadow | `scroll_up` | st7920 0.4.1 | Worst bus / floor |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    let scenes = Scene::all(31);
    for (pace, scene) in Pace::BOTH
        .into_iter()
        .flat_map(|pace| scenes.iter().map(move |scene| (pace, scene)))
    {
        let (buses, floor) = (Bus::all(pace), scene.floor_ms(pace));
        let serial = |style| format!("{:.2}", scene.ours_ms(pace, buses[0], style));
        let on_every_bus = buses.iter().flat_map(|&bus| {
            [Style::PaintOver, Style::RedrawWithShadow]
                .map(|style| scene.ours_ms(pace, bus, style) / scene.floor_ms(pace.on(bus)))
        });
        println!(
            "| {} | {}/{} | {floor:.2} | {} | {} | {} | {} | {:.2} | {:.3} |",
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
            on_every_bus.fold(0.0, f64::max),
        );
    }
}

//! Puts pixels in the window: through the GPU with pixels, or else in software with softbuffer.

use std::error::Error;
use std::num::NonZeroU32;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pixels::{Pixels, PixelsBuilder, SurfaceTexture, wgpu};
use winit::dpi::PhysicalSize;
use winit::window::Window;

use brasa_player::App;
use brasa_player::Canvas;

/// A GPU that cannot show this many pictures in a row is given up.
const MOST_SKIPPED: u32 = 20;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The way that pixels reach the window.
pub enum Presenter {
    Gpu(Box<Gpu>),
    Software(softbuffer::Surface<Arc<Window>, Arc<Window>>),
}

impl Presenter {
    /// The GPU if it will serve, and software if it fails for any reason.
    pub fn new(window: &Arc<Window>) -> Outcome<Self> {
        match guarded(|| Gpu::new(window)) {
            Ok(gpu) => Ok(Self::Gpu(Box::new(gpu))),
            Err(_) => Self::software(window),
        }
    }

    fn software(window: &Arc<Window>) -> Outcome<Self> {
        let context = softbuffer::Context::new(window.clone())?;
        Ok(Self::Software(softbuffer::Surface::new(&context, window.clone())?))
    }

    /// Shows `app`, which knows that the window has this `size`, and that is not empty.
    /// Returns the presenter to use from now on.
    pub fn present(
        mut self,
        window: &Arc<Window>,
        size: PhysicalSize<u32>,
        app: &mut App,
    ) -> Outcome<Self> {
        match &mut self {
            Self::Software(surface) => {
                surface.resize(
                    NonZeroU32::try_from(size.width)?,
                    NonZeroU32::try_from(size.height)?,
                )?;
                let mut buffer = surface.buffer_mut()?;
                buffer.copy_from_slice(app.draw().pixels());
                window.pre_present_notify();
                buffer.present()?;
            }
            Self::Gpu(gpu) => {
                // pixels can do the enlarging, but in a window of odd size it cuts off a column.
                let is_even = size.width.is_multiple_of(2) && size.height.is_multiple_of(2);
                let shown = match app.bare_picture().filter(|_| is_even && app.is_scaled_wholly()) {
                    Some((picture, _)) => guarded(|| gpu.present(window, size, picture)),
                    None => guarded(|| gpu.present(window, size, app.draw())),
                };
                if shown.is_err() {
                    // The window takes one surface at a time.
                    let _ = panic::catch_unwind(AssertUnwindSafe(|| drop(self)));
                    return Self::software(window)?.present(window, size, app);
                }
            }
        }
        Ok(self)
    }
}

/// wgpu reports a lost device, and much else, by panicking.
fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("the GPU failed".into()))
}

/// A window that the GPU draws.
pub struct Gpu {
    pixels: Pixels<'static>,
    size: PhysicalSize<u32>,
    /// Pictures in a row that were not shown at this size.
    skipped: u32,
}

impl Gpu {
    fn new(window: &Arc<Window>) -> Outcome<Self> {
        let size = window.inner_size();
        let size = PhysicalSize::new(size.width.max(1), size.height.max(1));
        let pixels =
            PixelsBuilder::new(1, 1, SurfaceTexture::new(size.width, size.height, window.clone()))
                // The byte order of `0xRRGGBB`, whose top byte is no alpha to blend by.
                .texture_format(wgpu::TextureFormat::Bgra8UnormSrgb)
                .blend_state(wgpu::BlendState::REPLACE)
                .alpha_mode(wgpu::CompositeAlphaMode::Opaque)
                .build()?;
        Ok(Self { pixels, size, skipped: 0 })
    }

    fn present(
        &mut self,
        window: &Window,
        size: PhysicalSize<u32>,
        canvas: &Canvas,
    ) -> Outcome<()> {
        let (width, height) = (canvas.bounds().w as u32, canvas.bounds().h as u32);
        if std::mem::replace(&mut self.size, size) != size {
            self.skipped = 0;
            self.pixels.resize_surface(size.width, size.height)?;
        }
        let texture = self.pixels.context().texture_extent;
        if (texture.width, texture.height) != (width, height) {
            self.pixels.resize_buffer(width, height)?;
        }
        self.pixels.frame_mut().copy_from_slice(bytemuck::cast_slice(canvas.pixels()));
        if self.render(window)? {
            self.skipped = 0;
        } else {
            self.skipped += 1;
            window.request_redraw();
        }
        if self.skipped > MOST_SKIPPED { Err("the surface never fits".into()) } else { Ok(()) }
    }

    /// Returns false if the surface no longer fits the window.
    ///
    /// pixels then configures it again at the same size, in a loop that never ends if the window
    /// has just been resized. The only code of ours that runs inside that loop is a callback that
    /// wgpu fires, with no lock held, after configuring; unwinding from it is the way out.
    fn render(&self, window: &Window) -> Outcome<bool> {
        struct Misfit;
        let is_acquiring = Arc::new(AtomicBool::new(true));
        let is_in_loop = is_acquiring.clone();
        self.pixels.queue().on_submitted_work_done(move || {
            if is_in_loop.load(Relaxed) {
                panic::resume_unwind(Box::new(Misfit));
            }
        });
        let rendered = panic::catch_unwind(AssertUnwindSafe(|| {
            self.pixels.render_with(|encoder, target, context| {
                is_acquiring.store(false, Relaxed);
                // Only now is it sure that a picture follows. Under Wayland, a notice with no
                // picture after it holds back every later redraw.
                window.pre_present_notify();
                context.scaling_renderer.render(encoder, target);
                Ok(())
            })
        }));
        is_acquiring.store(false, Relaxed);
        match rendered {
            Ok(result) => Ok(result.map(|()| true)?),
            Err(cause) if cause.is::<Misfit>() => Ok(false),
            Err(cause) => panic::resume_unwind(cause),
        }
    }
}

//! Puts pixels in the window: through the GPU with pixels, or else in software with softbuffer.

use std::error::Error;
use std::num::NonZeroU32;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use pixels::{Pixels, PixelsBuilder, SurfaceTexture, wgpu};
use winit::dpi::PhysicalSize;
use winit::window::Window;

use crate::desktop::app::App;
use crate::desktop::ui::Canvas;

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
                let shown = match app.bare_picture().filter(|_| is_even) {
                    Some(picture) => guarded(|| gpu.present(window, size, picture)),
                    None => guarded(|| gpu.present(window, size, app.draw())),
                };
                if shown.is_err() {
                    // The window takes one surface at a time.
                    let _ = guarded(|| Ok(drop(self)));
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
        Ok(Self { pixels, size })
    }

    fn present(
        &mut self,
        window: &Window,
        size: PhysicalSize<u32>,
        canvas: &Canvas,
    ) -> Outcome<()> {
        let (width, height) = (canvas.bounds().w as u32, canvas.bounds().h as u32);
        if std::mem::replace(&mut self.size, size) != size {
            self.pixels.resize_surface(size.width, size.height)?;
        }
        let texture = self.pixels.context().texture_extent;
        if (texture.width, texture.height) != (width, height) {
            self.pixels.resize_buffer(width, height)?;
        }
        self.pixels.frame_mut().copy_from_slice(bytemuck::cast_slice(canvas.pixels()));
        window.pre_present_notify();
        Ok(self.pixels.render()?)
    }
}

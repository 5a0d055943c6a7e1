// A libvulkan.so.1 that forwards to $REAL_VULKAN. Each time that the file $SUBOPTIMAL appears, it
// removes it and calls one picture suboptimal, as Mesa does when a window goes fullscreen.

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#define VK_NO_PROTOTYPES
#include <vulkan/vulkan_core.h>

static PFN_vkGetDeviceProcAddr real_device_function;
static PFN_vkAcquireNextImageKHR real_acquire;

static VkResult acquire(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout, VkSemaphore semaphore,
                        VkFence fence, uint32_t *index) {
    VkResult result = real_acquire(device, swapchain, timeout, semaphore, fence, index);
    return result == VK_SUCCESS && unlink(getenv("SUBOPTIMAL")) == 0 ? VK_SUBOPTIMAL_KHR : result;
}

static PFN_vkVoidFunction device_function(VkDevice device, const char *name) {
    PFN_vkVoidFunction real = real_device_function(device, name);
    if (strcmp(name, "vkAcquireNextImageKHR") != 0) return real;
    real_acquire = (PFN_vkAcquireNextImageKHR)real;
    return (PFN_vkVoidFunction)acquire;
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *name) {
    void *loader = dlopen(getenv("REAL_VULKAN"), RTLD_NOW);
    PFN_vkVoidFunction real = ((PFN_vkGetInstanceProcAddr)dlsym(loader, "vkGetInstanceProcAddr"))(instance, name);
    if (strcmp(name, "vkGetDeviceProcAddr") != 0) return real;
    real_device_function = (PFN_vkGetDeviceProcAddr)real;
    return (PFN_vkVoidFunction)device_function;
}
